version: v2
modules:
  - path: proto
  - path: server/format
lint:
  use:
    - STANDARD
    - COMMENTS
breaking:
  use:
    - FILE
