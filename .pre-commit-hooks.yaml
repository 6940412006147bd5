- id: jsonmodel-check
  name: jsonmodel check
  description: Check the changed files, and the files that depend on what changed.
  language: rust
  entry: jsonmodel check --changed
  always_run: true
  require_serial: true
- id: jsonmodel-fix
  name: jsonmodel check --fix
  description: As jsonmodel-check, and fix what has a safe fix. Nothing else in a file is touched.
  language: rust
  entry: jsonmodel check --changed --fix
  always_run: true
  require_serial: true
- id: jsonmodel-fmt
  name: jsonmodel fmt
  description: Format the changed JSON files, and make their values canonical.
  language: rust
  entry: jsonmodel fmt --write --force-exclude
  files: (?i)\.(json|jsonc|jsonl|ndjson|geojson)$
  require_serial: true
- id: jsonmodel-schema-diff
  name: jsonmodel schema-diff
  description: Stop a change to a schema or model that breaks documents which were valid at HEAD.
  language: rust
  entry: jsonmodel schema-diff --git HEAD --allow-new --each-model --force-exclude --pre-commit
  always_run: true
  files: (^|[/.])(schema|model)\.(json|jsonc|ya?ml|toml)$
  require_serial: true

# The same, for a jsonmodel that is already on the PATH.
- id: jsonmodel-check-system
  name: jsonmodel check
  description: As jsonmodel-check, with an installed binary.
  language: system
  entry: jsonmodel check --changed
  always_run: true
  require_serial: true
- id: jsonmodel-fix-system
  name: jsonmodel check --fix
  description: As jsonmodel-fix, with an installed binary.
  language: system
  entry: jsonmodel check --changed --fix
  always_run: true
  require_serial: true
- id: jsonmodel-fmt-system
  name: jsonmodel fmt
  description: As jsonmodel-fmt, with an installed binary.
  language: system
  entry: jsonmodel fmt --write --force-exclude
  files: (?i)\.(json|jsonc|jsonl|ndjson|geojson)$
  require_serial: true
- id: jsonmodel-schema-diff-system
  name: jsonmodel schema-diff
  description: As jsonmodel-schema-diff, with an installed binary.
  language: system
  entry: jsonmodel schema-diff --git HEAD --allow-new --each-model --force-exclude --pre-commit
  always_run: true
  files: (^|[/.])(schema|model)\.(json|jsonc|ya?ml|toml)$
  require_serial: true
