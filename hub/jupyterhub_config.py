"""JupyterHub for a class that reads geoprimer. The manual is docs/hub.md.

Copy this file into a folder that all students can read. There, as root, run `geoprimer build .` and `jupyterhub`.
"""

from pathlib import Path

from geoprimer.publishing import hub

c = get_config()  # noqa: F821

# Members of this Unix group log in with their own passwords, and nobody else. Each one's server runs as that account.
c.JupyterHub.authenticator_class = "pam"
c.PAMAuthenticator.allowed_groups = {"geoprimer"}
c.JupyterHub.spawner_class = "localprocess"

# Only this machine can connect. To let the class in, give a certificate and use the three lines below.
c.JupyterHub.bind_url = "http://127.0.0.1:8000"
# c.JupyterHub.bind_url = "https://:443"
# c.JupyterHub.ssl_cert = "/etc/ssl/certs/geoprimer.pem"
# c.JupyterHub.ssl_key = "/etc/ssl/private/geoprimer.key"

# Keep this last: it checks the settings above, and fills in the rest.
hub.configure(c, Path(__file__).parent)
