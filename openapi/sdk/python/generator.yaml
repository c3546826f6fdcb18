package_name_override: generated
literal_enums: true
content_type_overrides:
  application/x-ndjson: application/octet-stream
post_hooks: []
