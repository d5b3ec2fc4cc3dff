"""A parse as a tree: flat, for a terminal, and as DOT, LaTeX and SVG. Nothing here recurses."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from atn_core.base.errors import LimitError
from atn_core.base.escaping import columns, dot_string, shortened, xml_text
from atn_core.base.limits import MAX_TEXT
from atn_core.lisp.printer import bare, show
from atn_core.lisp.values import Cons, Symbol, Value, cells

# Below this a line gives its depth as a number, which keeps the output in step with the input.
_DEEPEST_BRANCH = 40
_LETTER, _GAP, _ROW, _MARGIN, _LONGEST_LABEL = 8.5, 16, 52, 16, 60

_IN_LATEX = str.maketrans(
    {each: "\\" + each for each in "#$%&_{}"}
    | {"\\": r"\textbackslash{}", "^": r"\^{}", "~": r"\~{}", "\n": " "}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}"}
)


class TreeNode(NamedTuple):
    label: str
    depth: int


def flat_tree(value: Value) -> list[TreeNode]:
    """In preorder. A list's first element, if an atom, is its label; the rest are its children."""
    return [node for node, _ in tree_parts(value)]


def tree_parts(value: Value) -> list[tuple[TreeNode, Value]]:
    """Each node of `flat_tree`, with the part of the value that it stands for."""
    nodes: list[tuple[TreeNode, Value]] = []
    pending: list[tuple[Value, int, str]] = [(value, 0, "")]
    while pending:
        if len(nodes) + len(pending) > MAX_TEXT // 2:
            raise LimitError("a value is circular, or too large to draw")
        value, depth, dot = pending.pop()
        if type(value) is not Cons:
            nodes.append((TreeNode(dot + _label(value), depth), value))
            continue
        pairs, has_label = list(cells(value)), type(value.car) is not Cons
        nodes.append((TreeNode(_label(value.car) if has_label else "()", depth), value))
        if pairs[-1].cdr is not None:
            pending.append((pairs[-1].cdr, depth + 1, ". "))
        pending += [(pair.car, depth + 1, "") for pair in reversed(pairs[has_label:])]
    return nodes


def _label(atom: Value) -> str:
    return bare(atom, MAX_TEXT) if type(atom) is Symbol else show(atom)


def _children(nodes: Sequence[TreeNode]) -> list[list[int]]:
    children: list[list[int]] = [[] for _ in nodes]
    ancestors: list[int] = []
    for index, node in enumerate(nodes):
        del ancestors[node.depth :]
        if ancestors:
            children[ancestors[-1]].append(index)
        ancestors.append(index)
    return children


def tree_lines(value: Value) -> Iterator[str]:
    """The lines of a terminal tree. A node whose only child is a leaf shares its line."""
    nodes = flat_tree(value)
    children = _children(nodes)
    pending = [(0, "", "")]
    while pending:
        index, branch, trunk = pending.pop()
        (label, depth), below = nodes[index], children[index]
        if len(below) == 1 and not children[below[0]]:
            label, below = f"{label} ── {nodes[below[0]].label}", []
        number = f"[{depth}] " if depth > _DEEPEST_BRANCH else ""
        yield branch + number + label.replace("\n", "\\n")
        for child in reversed(below):
            fork, stem = ("└── ", "    ") if child == below[-1] else ("├── ", "│   ")
            pending.append((child, trunk + fork, trunk + stem * (depth < _DEEPEST_BRANCH)))


def tree_dot(value: Value, title: str = "") -> str:
    nodes = flat_tree(value)
    lines = [f"digraph {dot_string(shortened(title, 2 * _LONGEST_LABEL))} {{"]
    lines.append("  ordering=out; node [shape=plaintext]; edge [arrowhead=none];")
    for index, below in enumerate(_children(nodes)):
        label = dot_string(shortened(nodes[index].label, _LONGEST_LABEL))
        lines += [f"  n{index} [label={label}];", *(f"  n{index} -> n{child};" for child in below)]
    return "\n".join([*lines, "}", ""])


def tree_latex(value: Value, title: str = "") -> str:
    """For the `forest` package."""
    nodes = flat_tree(value)
    lines = [f"% {' '.join(title.split())}"] * bool(title) + [r"\begin{forest}"]
    for (label, depth), following in zip(nodes, [*nodes[1:], TreeNode("", 0)], strict=True):
        indent, closers = "  " * min(depth, _DEEPEST_BRANCH), "]" * (depth + 1 - following.depth)
        lines.append(f"{indent}[{{{label.translate(_IN_LATEX)}}}{closers}")
    return "\n".join([*lines, r"\end{forest}", ""])


def tree_svg(value: Value, title: str = "") -> str:
    """A picture of the tree, root at the top, under `title` if there is one."""
    nodes = flat_tree(value)
    children = _children(nodes)
    labels = [shortened(node.label.replace("\n", "\\n"), _LONGEST_LABEL) for node in nodes]
    centres, width = _place(children, [columns(label) * _LETTER + _GAP for label in labels])
    title = shortened(" ".join(title.split()), 2 * _LONGEST_LABEL)
    full = max(width, columns(title) * _LETTER) + 2 * _MARGIN
    top = _MARGIN + 14 + (36 if title else 0)
    points = [
        (round(centre + (full - width) / 2, 1), top + node.depth * _ROW)
        for centre, node in zip(centres, nodes, strict=True)
    ]
    height = max(y for _, y in points) + _MARGIN + 4
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{full:.0f}" height="{height}" '
        f'viewBox="0 0 {full:.0f} {height}" font-family="monospace" font-size="14" '
        'text-anchor="middle">',
        f"<title>{xml_text(title or 'parse tree')}</title>",
        '<rect width="100%" height="100%" fill="white"/>',
    ]
    if title:
        place = f'x="{full / 2:.0f}" y="{_MARGIN + 14}"'
        lines.append(f'<text {place} font-style="italic" fill="#57606a">{xml_text(title)}</text>')
    for (x, y), label, below in zip(points, labels, children, strict=True):
        for child_x, child_y in (points[child] for child in below):
            ends = f'x1="{x}" y1="{y + 7}" x2="{child_x}" y2="{child_y - 16}"'
            lines.append(f'<line {ends} stroke="#8c959f"/>')
        style = 'fill="#0b4f9e" font-weight="bold"' if below else 'fill="#1f2328"'
        lines.append(f'<text x="{x}" y="{y}" {style}>{xml_text(label)}</text>')
    return "\n".join([*lines, "</svg>", ""])


def _place(children: list[list[int]], own: list[float]) -> tuple[list[float], float]:
    """Each node's centre and the whole width. A subtree has a strip to itself."""
    widths, centres = list(own), [width / 2 for width in own]
    offsets = [0.0] * len(own)
    for index in reversed(range(len(own))):
        if below := children[index]:
            used = 0.0
            for child in below:
                offsets[child] = used
                used += widths[child]
            first, last = (offsets[child] + centres[child] for child in (below[0], below[-1]))
            shift = max(0.0, own[index] / 2 - (first + last) / 2)
            for child in below:
                offsets[child] += shift
            centres[index] = (first + last) / 2 + shift
            widths[index] = max(used + shift, centres[index] + own[index] / 2)
    for index, below in enumerate(children):
        for child in below:
            offsets[child] += offsets[index]
    return [offset + centre for offset, centre in zip(offsets, centres, strict=True)], widths[0]


#: Each takes a value and a title.
TREE_FORMATS = {"svg": tree_svg, "dot": tree_dot, "latex": tree_latex}
