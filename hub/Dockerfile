# A student's server for Zero to JupyterHub. Untested: see docs/hub.md. Build it in a folder that holds geoprimer's wheel.
FROM python:3.11-slim

# The version of JupyterHub that your Helm chart runs.
ARG JUPYTERHUB_VERSION
COPY geoprimer-*.whl /tmp/
RUN pip install --no-cache-dir /tmp/geoprimer-*.whl "jupyterhub==${JUPYTERHUB_VERSION:?name the version of the hub}"

# Outside the home, which the student's volume hides.
RUN geoprimer build /srv/geoprimer

# The chart runs the server as user 1000, and mounts that volume on /home/jovyan.
RUN useradd --uid 1000 --create-home jovyan
USER 1000
ENV HOME=/home/jovyan
WORKDIR /home/jovyan
