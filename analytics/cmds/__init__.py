"""Constrained multidimensional scaling: each period of many sensors becomes one curve.

After Blanchart and Depecker, IEEE Transactions on Neural Networks and Learning Systems 25 (6).
"""

from analytics.cmds.kernels import Kernel
from analytics.cmds.projection import Projection, extend, project
from analytics.cmds.quality import Quality, Scores, assess

__all__ = ["Kernel", "Projection", "Quality", "Scores", "assess", "extend", "project"]
