"""Reads a GLSL file together with the interface that it declares.

`GPUShaderCreateInfo` wants inputs and outputs apart from the code. Here they stay in the file,
unindented and one a line, and are lifted out:

    #include "common/view.glsl"        a file of gpu_shaders/, taken once
    struct Terms { … };         a type that uniform buffers may have
    uniform Terms terms;        a uniform buffer
    uniform sampler3D grid;     a texture: also sampler2D, usampler2D, isampler2D and depth2D
    layout(r32f) uniform image3D skips;     a texture of this format for `imageLoad`; also image2D
    uniform float level;        a push constant; all of them together hold 128 bytes
    attribute vec2 corner;      a vertex input
    flat varying vec4 sphere;   from stage to stage, with or without `flat`
    out vec4 color;             colour attachments, in order
    #pragma vertex              what follows in this file is for one stage; likewise `fragment`

`#ifdef`, `#ifndef`, `#else` and `#endif` are settled first, so declarations may depend on them.
"""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from importlib import resources

SHADERS = f"{__name__.rsplit('.', 3)[0]}.gpu_shaders"
DECLARATION = re.compile(r"(uniform|attribute|varying|flat varying|out) (\w+) (\w+);")
IMAGE = re.compile(r"layout\((\w+)\) uniform (image[23]D) (\w+);")
MAIN = "void main() {"
BUFFER = "_buffer"  # ends the name of a uniform buffer that `main` copies
INCLUDE = re.compile(r'#include "(.+)"')


@dataclass
class Source:
    types: list[str] = field(default_factory=list)
    vertex: list[str] = field(default_factory=list)
    fragment: list[str] = field(default_factory=list)
    declarations: list[tuple[str, ...]] = field(default_factory=list)  # qualifier, type, name


def load(name: str, defined: Collection[str] = ()) -> Source:
    source = Source()
    _read(name, source, [source.vertex, source.fragment], defined, set())
    _copy_buffers(source)
    return source


def _copy_buffers(source: Source) -> None:
    """Read each small uniform buffer once, as `main` begins: not every compiler lifts the reads
    out of loops. Those with long arrays are indexed at run time, and stay where they are."""
    small = {
        kind: _members(body)
        for kind, body in re.findall(r"struct (\w+) {(.*?)};", "".join(source.types))
        if not re.search(r"\[(?![1-4]\])", body)
    }
    copied = [(kind, name) for _, kind, name in source.declarations if kind in small]
    source.declarations = [
        (role, kind, name + BUFFER * (kind in small)) for role, kind, name in source.declarations
    ]
    # Member by member: Mesa turns a whole struct's copy back into reads of the buffer.
    opening = MAIN + "".join(
        f" {name}.{member} = {name}{BUFFER}.{member};"
        for kind, name in copied
        for member in small[kind]
    )
    for stage in source.vertex, source.fragment:
        stage[:] = [f"{kind} {name};" for kind, name in copied] + [
            line.replace(MAIN, opening) for line in stage
        ]


def _members(struct: str) -> list[str]:
    """With each element of an array by itself."""
    return [
        f"{name}[{index}]" if length else name
        for name, length in re.findall(r"(\w+)(?:\[(\d)\])?;", struct)
        for index in range(int(length or 1))
    ]


def _read(
    name: str, source: Source, stages: list[list[str]], defined: Collection[str], seen: set[str]
) -> None:
    if name in seen:
        return
    seen.add(name)
    text = resources.files(SHADERS).joinpath(name).read_text(encoding="utf-8")
    in_struct = False
    for line in _active_lines(text, defined):
        if in_struct or line.startswith("struct "):
            source.types.append(line)
            in_struct = not line.endswith("};")
        elif included := INCLUDE.fullmatch(line):
            _read(included[1], source, stages, defined, seen)
        elif declared := DECLARATION.fullmatch(line):
            source.declarations.append(declared.groups())
        elif image := IMAGE.fullmatch(line):
            source.declarations.append(("uniform", f"{image[2]} {image[1]}", image[3]))
        elif line in ("#pragma vertex", "#pragma fragment"):
            stages = [getattr(source, line.split()[1])]
        else:
            for stage in stages:
                stage.append(line)


def _active_lines(text: str, defined: Collection[str]) -> Iterator[str]:
    """The lines that the conditions keep, less their comments: some drivers take ASCII only."""
    conditions: list[bool | None] = []  # None is an `#if`, which is the compiler's to settle
    for raw in text.splitlines():
        line = raw.split("//")[0].rstrip()
        directive, _, argument = line.strip().partition(" ")
        if directive in ("#ifdef", "#ifndef"):
            conditions.append((argument in defined) == (directive == "#ifdef"))
            continue
        if directive == "#if":
            conditions.append(None)
        elif directive == "#else" and conditions[-1] is not None:
            conditions[-1] = not conditions[-1]
            continue
        elif directive == "#endif" and conditions.pop() is not None:
            continue
        if False not in conditions:
            yield line
