version: 2
project_name: pylint-deps

builds:
  - env: [CGO_ENABLED=0]
    goos: [linux, darwin, windows]
    goarch: [amd64, arm64]
    flags: [-trimpath]
    tags: [urfave_cli_no_docs]
    ldflags: ["-s -w -X github.com/pylint-deps/pylint-deps/internal/app/cli.version={{ .Version }}"]
    hooks:
      post: go run ./tools/mkwheel "{{ .Path }}" {{ .Os }}/{{ .Arch }} {{ .Version }} dist

archives:
  - formats: [tar.gz]
    format_overrides:
      - goos: windows
        formats: [zip]

checksum:
  extra_files: &wheels
    - glob: dist/*.whl

release:
  extra_files: *wheels

snapshot:
  version_template: "{{ incminor .Version }}.dev0"
