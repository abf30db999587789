# Values for the Helm chart of Zero to JupyterHub. Untested: see docs/hub.md.
singleuser:
  image:
    name: YOUR-REGISTRY/geoprimer
    tag: "1"
  cmd: [python, -P, -m, geoprimer.publishing.hub_student, /srv/geoprimer]
  memory:
    guarantee: 512M
    limit: 2G  # room for a large point file
  storage:
    capacity: 1Gi

hub:
  config:
    JupyterHub:
      # Nobody can log in until you name your own. The chart's default would take any name with any password.
      authenticator_class: "null"
      implicit_spawn_seconds: 1
      shutdown_on_logout: true
    Spawner:
      http_timeout: 180
