global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - rules.yml

scrape_configs:
  - job_name: forthbay # the rules and the dashboard select this name
    static_configs:
      - targets: ["forthbay:2280"] # a name here must be in the daemon's http_hosts
    # Once the daemon has users, send the token of one who may view every machine:
    # authorization:
    #   credentials_file: forthbay.token
