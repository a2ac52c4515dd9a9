package main

import "testing"

func TestOnlyAReleaseWithoutAVersionIsADevelopmentRelease(t *testing.T) {
	for _, test := range []struct {
		options       options
		version, want string
	}{
		{options{}, "0.1.0", "0.1.0.dev0"},
		{options{target: "linux/amd64"}, "0.1.0", "0.1.0.dev0"},
		{options{}, "0.1.0.dev0", "0.1.0.dev0"},
		{options{version: "1.2.0"}, "1.2.0", "1.2.0"},
		{options{sdist: true}, "1.2.0", "1.2.0"},
		{options{localWheel: "linux_x86_64"}, "1.2.0", "1.2.0"},
	} {
		if got := test.options.versionOfFiles(test.version); got != test.want {
			t.Errorf("%+v gives %s, want %s", test.options, got, test.want)
		}
	}
}
