// Package stdlib knows the modules of Python's standard library whose names are of no use as a dependency.
//
// It leaves out each name under which PyPI has a package that works on Python 3: backports
// such as dataclasses, typing and configparser, and unrelated ones such as DateTime and graphlib.
package stdlib

import (
	"github.com/pylint-deps/pylint-deps/constraints"
	"github.com/pylint-deps/pylint-deps/constraints/marker"
)

// Module is a top-level module.
type Module struct {
	// Added is the first Python that has it, and Removed the first that no longer does. Either may be zero.
	Added, Removed constraints.Release
	// Replacement is the package that provides it on the other Pythons, or "".
	Replacement string
	// HasOldCopy means that PyPI has a package of this name that was written for Python 2.
	HasOldCopy bool
}

// Pythons returns those that have the module.
func (m Module) Pythons() marker.Marker {
	if m.Removed == (constraints.Release{}) {
		return marker.ForReleases(m.Added)
	}
	return marker.ForReleases(m.Added, m.Removed)
}

// Lookup returns the module with a package's normalized name.
func Lookup(name string) (m Module, found bool) {
	python3 := func(minor uint32) constraints.Release { return constraints.Release{3, minor} }
	switch name {
	case "abc", "array", "atexit", "base64", "bdb", "binascii", "bisect", "bz2", "calendar", "cmath", "cmd", "code",
		"codecs", "codeop", "collections", "colorsys", "compileall", "contextlib", "copy", "cprofile", "csv",
		"ctypes", "curses", "dbm", "decimal", "difflib", "doctest", "encodings", "ensurepip", "errno", "fcntl",
		"filecmp", "fileinput", "fnmatch", "fractions", "ftplib", "gc", "getopt", "getpass", "gettext", "glob",
		"grp", "gzip", "hashlib", "heapq", "idlelib", "imaplib", "inspect", "io", "itertools", "json", "keyword",
		"linecache", "locale", "marshal", "math", "mimetypes", "mmap", "msvcrt", "netrc", "ntpath", "numbers",
		"opcode", "operator", "optparse", "os", "pdb", "pickle", "pickletools", "pkgutil", "platform", "plistlib",
		"poplib", "posix", "posixpath", "pprint", "profile", "pstats", "pty", "pwd", "py-compile", "pyclbr",
		"pydoc", "pyexpat", "quopri", "random", "re", "rlcompleter", "runpy", "sched", "select", "shelve",
		"shlex", "shutil", "signal", "site", "smtplib", "socket", "sqlite3", "stat", "string", "stringprep",
		"struct", "subprocess", "symtable", "sys", "sysconfig", "syslog", "tabnanny", "tarfile", "tempfile",
		"termios", "textwrap", "threading", "time", "timeit", "tkinter", "tokenize", "trace", "traceback", "tty",
		"turtle", "types", "unicodedata", "unittest", "urllib", "warnings", "weakref", "webbrowser", "winsound",
		"xml", "zipfile", "zipimport", "zlib":
		return Module{}, true
	case "email", "functools", "hmac", "logging", "multiprocessing", "ssl", "wsgiref":
		return Module{HasOldCopy: true}, true

	case "builtins", "copyreg", "queue", "reprlib", "socketserver", "winreg", "xmlrpc":
		return Module{Added: python3(0)}, true
	case "concurrent":
		return Module{Added: python3(2)}, true
	case "lzma", "venv":
		return Module{Added: python3(3)}, true
	case "tracemalloc":
		return Module{Added: python3(4)}, true
	case "zipapp":
		return Module{Added: python3(5)}, true
	case "zoneinfo":
		return Module{Added: python3(9), Replacement: "backports.zoneinfo"}, true
	case "tomllib":
		return Module{Added: python3(11), Replacement: "tomli"}, true
	case "annotationlib", "compression":
		return Module{Added: python3(14)}, true

	case "binhex":
		return Module{Removed: python3(11)}, true
	case "imp":
		return Module{Removed: python3(12)}, true
	case "distutils":
		return Module{Removed: python3(12), Replacement: "setuptools"}, true
	case "asynchat", "asyncore", "smtpd":
		return Module{Removed: python3(12), Replacement: "standard-" + name}, true
	case "lib2to3", "msilib", "nis", "ossaudiodev", "spwd":
		return Module{Removed: python3(13)}, true
	case "audioop":
		return Module{Removed: python3(13), Replacement: "audioop-lts"}, true
	case "aifc", "cgi", "cgitb", "crypt", "imghdr", "mailcap", "nntplib", "pipes", "sndhdr", "sunau",
		"telnetlib", "uu", "xdrlib":
		return Module{Removed: python3(13), Replacement: "standard-" + name}, true
	}
	return Module{}, false
}
