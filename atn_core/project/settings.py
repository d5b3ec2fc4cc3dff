"""What belongs to a grammar, as said by the caller, a directive in the file, or atn.toml."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from typing import Any, NamedTuple
from unicodedata import normalize

from atn_core.base.errors import AtnError
from atn_core.base.spelling import closest, did_you_mean
from atn_core.frontends.registry import FRONT_ENDS
from atn_core.lexicon.entries import BUILT_IN_LEXICONS
from atn_core.lisp.values import Symbol, sym
from atn_core.model.grammar import Problem
from atn_core.syntax.atoms import fold
from atn_core.syntax.files import read_source
from atn_core.syntax.source import Source, Span

CONFIG_NAME = "atn.toml"
GRAMMAR_EXTENSIONS = tuple(each for front_end in FRONT_ENDS for each in front_end.extensions)
SHARED_EXTENSIONS = tuple(each for front_end in FRONT_ENDS for each in front_end.shared_extensions)
LEXICON_EXTENSIONS = (".dic", ".lex")
EDITIONS = [each.edition for front_end in FRONT_ENDS for each in front_end.editions]
_KEYS = ("dialect", "lexicon", "include", "start", "edition", "conjunction")
_ASCII = "(az AZ |09| \\n+-';\"*)\n"
_WIDEST_MARGIN = 200
_DIRECTIVE = re.compile(
    r";[ \t\xa0]*+atn:[ \t\xa0]*+(?!ignore)"
    r"(?=[\w-]+[ \t\xa0]*=|(?:dialect|lexicon|include|start|edition|conjunction)\b)"
    r"([^\r\n\x1a]*)",
    re.IGNORECASE,
)
_PAIR = re.compile(r"""(?<![\w-])([\w-]++)\s*+=\s*+(?:"([^"]*+)"|“([^“”]*+)”|(\S*))""")


class Reference(NamedTuple):
    """A file to read. `span` is where a grammar names it; None if the user did."""

    path: str
    span: Span | None = None


class Settings(NamedTuple):
    dialect: str | None = None
    lexicons: tuple[Reference, ...] = ()
    includes: tuple[Reference, ...] = ()
    start: str | None = None
    #: Where a directive names the start.
    start_span: Span | None = None
    #: Which version of the dialect, if it has several.
    edition: str | None = None
    #: "on", "off", or the category of the conjunctions.
    conjunction: str | None = None
    #: The built-in lexicons that are named, which add to the files.
    built_in: tuple[str, ...] = ()

    def over(self, other: Settings) -> Settings:
        """These settings, with `other` for what they leave open."""
        return Settings(
            self.dialect or other.dialect,
            self.lexicons or other.lexicons,
            self.includes + other.includes,
            self.start or other.start,
            self.start_span if self.start else other.start_span,
            self.edition or other.edition,
            self.conjunction or other.conjunction,
            self.built_in + other.built_in,
        )

    def conjunction_category(self, default: str) -> Symbol | None:
        name = fold(self.conjunction or default)
        if name in ("OFF", "FALSE", "NO", "NIL"):
            return None
        return sym("CONJ" if name in ("ON", "TRUE", "YES", "T") else name)

    def naming(self, names: Iterable[str]) -> Settings:
        """`names` are `lexicons` as written. A file with a built-in one's name comes first."""
        pairs = list(zip(names, self.lexicons, strict=True))
        own = [n for n, file in pairs if n in BUILT_IN_LEXICONS and not os.path.isfile(file.path)]
        files = tuple(file for name, file in pairs if name not in own)
        return self._replace(lexicons=files, built_in=tuple(own))


def beside(path: str, name: str) -> str:
    """The file `name`, taken from the folder of `path`. Either kind of slash will do."""
    folder, name = os.path.dirname(path), name.replace("\\", "/")
    # One system composes the accents in a file's name, and another does not.
    names = [name] if name.isascii() else [name, normalize("NFC", name), normalize("NFD", name)]
    paths = [os.path.normpath(os.path.join(folder, each)) for each in names]
    return next((each for each in paths[1:] if os.path.exists(each)), paths[0])


def read_directives(source: Source, dialects: list[str]) -> tuple[Settings, list[Problem]]:
    """The `;; atn: key=value …` lines, which are found before the file's dialect is known."""
    values: dict[str, list[tuple[str, Span]]] = {key: [] for key in _KEYS}
    problems = []
    for directive in _DIRECTIVE.finditer(source.text):
        line, column = source.position(directive.start())
        if column > _WIDEST_MARGIN or source.line(line)[:column].strip("; \t\f\ufeff\xa0"):
            continue
        if "=" not in directive[1] and len(directive[1].split()) <= 2:
            span = Span(source, *directive.span(1))
            problems.append(Problem("bad-directive", span, "a setting is written name=value"))
        for pair in _PAIR.finditer(source.text, *directive.span(1)):
            key, value = pair[1].lower(), pair[2] or pair[3] or pair[4] or ""
            span = Span(source, *pair.span())
            if key == "encoding":
                message = f'the encoding belongs in atn.toml: encoding = "{value}"'
            elif key not in _KEYS:
                message = f"no setting is named {key}{hint(key, list(_KEYS))}"
            elif not value:
                message = f"{key} needs a value"
            elif key == "dialect" and value.lower() not in dialects:
                message = f"no dialect is named {value}{hint(value, dialects)}"
            elif key == "edition" and value not in EDITIONS:
                message = f"no edition is named {value}{hint(value, EDITIONS)}"
            else:
                parts = [value] if pair[4] is None or key == "start" else value.split(",")
                values[key] += [(part, span) for part in parts if part]
                continue
            problems.append(Problem("bad-directive", span, message))
    lexicons, includes = (
        tuple(Reference(beside(source.path, name), span) for name, span in values[key])
        for key in ("lexicon", "include")
    )
    dialect, start, conjunction = (
        values[key][-1][0] if values[key] else None for key in ("dialect", "start", "conjunction")
    )
    start_span = values["start"][-1][1] if start else None
    edition = values["edition"][-1][0] if values["edition"] else None
    settings = Settings(dialect, lexicons, includes, start, start_span, edition, conjunction)
    return settings.naming(name for name, _ in values["lexicon"]), problems


def hint(name: str, known: list[str]) -> str:
    """The end of a message about an unknown name: the one meant, or else all of them."""
    near = closest(name, known)
    return did_you_mean(near) or f"; use one of {', '.join(known)}"


class Config(NamedTuple):
    """An atn.toml. Top-level keys hold for every grammar below it; a `[[grammar]]` for one."""

    path: str
    defaults: Settings
    grammars: dict[str, Settings]
    #: The file of each `[[grammar]]`.
    files: list[str]
    #: The `[lint]` table, which the linter reads.
    lint: dict[str, Any]
    #: What a folder search passes over, as patterns in the notation of .gitignore.
    exclude: list[str]
    #: Of files that are not Unicode: by `file_key` for a `[[grammar]]`, and under "" for the rest.
    encodings: dict[str, str]

    def settings_for(self, path: str) -> Settings:
        return self.grammars.get(file_key(path), Settings()).over(self.defaults)


def file_key(path: str) -> str:
    """The same for every way of writing one file's path."""
    return os.path.normcase(os.path.realpath(path.replace("\0", "")))


def find_config(path: str) -> Config | None:
    """The nearest atn.toml in the folder of `path` or above."""
    folder = os.path.abspath(path if os.path.isdir(path) else os.path.dirname(path))
    while not os.path.isfile(os.path.join(folder, CONFIG_NAME)):
        if folder == os.path.dirname(folder):
            return None
        folder = os.path.dirname(folder)
    config_path = os.path.join(folder, CONFIG_NAME)
    if (
        not os.path.isabs(path)
        and os.path.splitdrive(folder)[0] == os.path.splitdrive(os.getcwd())[0]
    ):
        config_path = os.path.relpath(config_path)
    return read_config(read_source(config_path))


def named_encoding(path: str, grammar: str | None = None) -> str | None:
    """The code page that atn.toml gives a file, or else the grammar that uses it."""
    paths = [path, grammar] if grammar else [path]
    configs = [config for config in map(find_config, paths) if config and config.encodings]
    keys = [*map(file_key, paths), ""] if configs else []
    return next((c.encodings[key] for key in keys for c in configs if key in c.encodings), None)


def read_config(source: Source) -> Config:
    import tomllib

    path = source.path
    try:
        table = tomllib.loads(re.sub(r"\r\n?", "\n", source.text).replace("\f", " ").rstrip("\x1a"))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        hint = "; TOML needs straight quotes and plain spaces" * bool(
            re.search("[“”‘’\xa0]", source.text)
        )
        raise AtnError(f"{path}: {error}{hint}") from None
    table = _lowered(table)
    lint, listed = table.pop("lint", {}), table.pop("grammar", [])
    if not isinstance(lint, dict):
        raise AtnError(f"{path}: lint must be a table, written [lint]")
    if not isinstance(listed, list) or not all(isinstance(entry, dict) for entry in listed):
        raise AtnError(f"{path}: write [[grammar]] above the settings of each grammar")
    exclude = _texts(path, "exclude", table.pop("exclude", []))
    exclude += _texts(path, "exclude", lint.pop("exclude", []))
    grammars, files = {}, []
    encodings = {"": _encoding(path, table.pop("encoding"))} if "encoding" in table else {}
    for entry in listed:
        if not isinstance(name := entry.pop("file", None), str):
            raise AtnError(f'{path}: each [[grammar]] needs file = "…"')
        files.append(beside(path, name))
        encoding = entry.pop("encoding", None)
        settings = grammars[file_key(files[-1])] = _settings(path, entry)
        if encoding is not None:
            own = [files[-1], *(each.path for each in settings.lexicons + settings.includes)]
            own += [os.path.splitext(files[-1])[0] + e for e in (*LEXICON_EXTENSIONS, ".sentences")]
            encodings |= dict.fromkeys(map(file_key, own), _encoding(path, encoding))
    return Config(path, _settings(path, table), grammars, files, lint, exclude, encodings)


def _encoding(path: str, value: Any) -> str:
    [name] = _texts(path, "encoding", [value])
    try:
        is_usable = (
            _ASCII.encode().decode(name, "replace") == _ASCII == _ASCII.encode(name).decode()
        )
    except UnicodeError:
        is_usable = False
    except (LookupError, ValueError):
        raise AtnError(
            f"{path}: no encoding is named {name}; try one such as windows-1251, koi8-r or gbk"
        ) from None
    if not is_usable:
        raise AtnError(
            f"{path}: encoding names a code page, which {name} is not; Unicode needs no setting"
        )
    return name


def _lowered(value: Any) -> Any:
    """The same, with keys in lower case."""
    if isinstance(value, dict):
        return {key.lower(): _lowered(each) for key, each in value.items()}
    return [_lowered(each) for each in value] if isinstance(value, list) else value


def _texts(path: str, key: str, value: Any) -> list[str]:
    texts = value if isinstance(value, list) else [value]
    if not all(isinstance(text, str) for text in texts):
        raise AtnError(f"{path}: {key} must be text in quotes")
    return texts


def _settings(path: str, table: dict[str, Any]) -> Settings:
    files: dict[str, tuple[Reference, ...]] = {"lexicon": (), "include": ()}
    for key, value in table.items():
        if key not in _KEYS:
            known = [*_KEYS, "encoding"]
            raise AtnError(f"{path}: no setting is named {key}{hint(key, known)}")
        if key == "conjunction" and isinstance(value, bool):
            continue
        names = _texts(path, key, value if key in files else [value])
        if key in files:
            files[key] = tuple(Reference(beside(path, name)) for name in names)
    conjunction = str(table["conjunction"]) if "conjunction" in table else None
    if (edition := table.get("edition")) is not None and edition not in EDITIONS:
        raise AtnError(f"{path}: no edition is named {edition}{hint(edition, EDITIONS)}")
    dialect, start = table.get("dialect"), table.get("start")
    settings = Settings(
        dialect, files["lexicon"], files["include"], start, None, edition, conjunction
    )
    return settings.naming(_texts(path, "lexicon", table.get("lexicon", [])))
