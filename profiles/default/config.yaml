cores: all
rerun-incomplete: true
keep-going: true
show-failed-logs: true
