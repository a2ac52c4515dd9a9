module github.com/pylint-deps/pylint-deps

go 1.26.0

require (
	github.com/BurntSushi/toml v1.6.0
	github.com/bmatcuk/doublestar/v4 v4.10.7
	github.com/pelletier/go-toml/v2 v2.4.3
	github.com/rogpeppe/go-internal v1.16.0
	github.com/sergi/go-diff v1.4.5
	pgregory.net/rapid v1.3.0
)

require golang.org/x/tools v0.26.0 // indirect
