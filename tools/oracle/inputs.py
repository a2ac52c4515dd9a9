"""Generates the requirement strings that record.py asks about."""

import random
from collections.abc import Iterator

EXTRA = "fast"

OPERATORS = ["==", "!=", "<", "<=", ">", ">=", "~=", "===", "in", "not in"]

PYTHONS = [
    "3", "3.9", "3.10", "3.10.0", "3.10.1", "3.*", "3.10.*", "3.10.1.*", "3.10a1", "3.10.0rc1", "v3.10", " 3.10",
    "3.9 3.10", "3.9 3.10 ", "3.9,3.10", "3.9, 3.11", "3.9|3.10", "3.9 || 3.11", "3.10.12 3.11.7", "3.10,<3.12",
    "3.10 <3.12", "3.10+local", "3.x", "^3.10", "new", "*", "",
]  # fmt: skip
RELEASES = [
    "23",
    "23.1",
    "23.1.0",
    "23.*",
    "22 23",
    "23,<24",
    "5.4.0-generic",
    "Vista",
    "",
]
VALUES = {
    "python_version": PYTHONS,
    "python_full_version": PYTHONS,
    "implementation_version": ["3", "3.10", "3.10.1", "3.10.*", "3.10.12 3.11.7", "new"],
    "platform_release": RELEASES,
    "platform_version": ["10", "10.0.17763", "#1 SMP Wed Jun 16 20:00:10 PDT 2021", "Ubuntu"],
    "sys_platform": [
        "linux", "linux2", "win", "linux darwin", "linux,darwin", "linux, win32 ", "darwin|linux",
        "darwin || win32", "darwin,!=linux", "darwin|", " linux", "lin*", "*", "",
    ],
    "platform_system": ["Linux", "Windows|Darwin"],
    "platform_machine": ["x86_64", "arm64 aarch64"],
    "os.name": ["posix"],
    "python_implementation": ["CPython"],
    "extra": [EXTRA, EXTRA.upper(), "other", f"{EXTRA} other", f"{EXTRA}|other", f"{EXTRA},other", ""],
}  # fmt: skip

ODD_MARKERS = [
    "os_name == sys_platform",
    "python_version < python_full_version",
    "'a' == 'a'",
    "'fast' in extras",
    "'dev' not in dependency_groups",
    "extra == 'fast' or os_name == 'nt'",
    "extra != 'fast' or os_name == 'nt'",
    "sys_platform not  in 'linux'",
    "sys_platform not\tin 'linux'",
    "os_name=='posix'and(sys_platform=='linux')",
    'os_name == "posix\\"',
]

USUAL_COMPARISONS = [
    "python_version >= '3.10'",
    "python_version < '3.11'",
    "python_full_version >= '3.10.1'",
    "sys_platform == 'linux'",
    "sys_platform != 'darwin'",
    "os_name == 'nt'",
]

ODD_SPECIFIERS = [
    "()",
    "( )",
    "[]",
    "[ ]",
    "[] ()",
    "(>=1)",
    "(>=1,)",
    ">=1,",
    ",>=1",
    ">=1;",
    ";",
    "[a,]",
    "===1",
]

# Each "_" is a place for white space.
SPACED = [
    "_alpha_",
    "alpha_[_a_,_b_]_>=_1_,_<2_;_os.name_==_'nt'_or_(_extra!='x'_)_",
    "alpha_(_>=1_)_",
    "alpha>=1_",
]
SPACES = [
    " ",
    "\t",
    "\n",
    "\r\n",
    "\f",
    "\v",
    "\x00",
    "\x07",
    "\x1f",
    "\x85",
    "\xa0",
    "\u2003",
    "\u200b",
]


def comparisons() -> Iterator[str]:
    for variable, values in VALUES.items():
        for value in values:
            for operator in OPERATORS:
                yield f"{variable} {operator} '{value}'"


def reversed_comparisons() -> Iterator[str]:
    for variable, values in VALUES.items():
        for value in values:
            for operator in OPERATORS:
                yield f"'{value}' {operator} {variable}"


def spaced() -> Iterator[str]:
    for template in SPACED:
        parts = template.split("_")
        for place in range(1, len(parts)):
            for space in SPACES:
                filled = " ".join(parts[:place]) + space + " ".join(parts[place:])
                yield filled.strip(" ")


def requirements(seed: int) -> list[str]:
    """Returns every forward comparison, and samples of the reversed ones and of combinations."""
    rng = random.Random(seed)
    forward = list(comparisons())
    markers = forward + rng.sample(list(reversed_comparisons()), 300) + ODD_MARKERS
    for _ in range(600):
        parts = [rng.choice(forward), *rng.sample(USUAL_COMPARISONS, 2)]
        rng.shuffle(parts)
        first, second = rng.choices(["and", "or"], k=2)
        markers.append(f"({parts[0]} {first} {parts[1]}) {second} {parts[2]}")
    texts = [f"alpha; {marker}" for marker in markers]
    texts += [f"alpha {specifier}" for specifier in ODD_SPECIFIERS]
    return list(dict.fromkeys([*texts, *spaced()]))
