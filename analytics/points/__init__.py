"""What each point is: its role, its equipment and its setpoints."""

from analytics.points.brick import BRICK_CLASSES
from analytics.points.identification import identify, with_roles
from analytics.points.point import EquipmentKind, Place, Point, Role, Service, Signal

__all__ = [
    "BRICK_CLASSES",
    "EquipmentKind",
    "Place",
    "Point",
    "Role",
    "Service",
    "Signal",
    "identify",
    "with_roles",
]
