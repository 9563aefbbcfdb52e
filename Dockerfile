FROM python:3.11-slim

COPY . /source
RUN pip install --no-cache-dir --constraint /source/requirements.lock "/source[mqtt,celery]" \
    && useradd --create-home offbeat \
    && install -d -o offbeat -m 700 /workspace

USER offbeat
ENV OFFBEAT_WORKSPACE=/workspace
VOLUME /workspace
EXPOSE 8050
HEALTHCHECK CMD ["python", "-c", "import urllib.request as u; u.urlopen('http://127.0.0.1:8050/healthz')"]
ENTRYPOINT ["offbeat"]
CMD ["serve", "--host", "0.0.0.0", "--no-browser"]
