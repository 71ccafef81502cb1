"""Rules of Vulkan and Metal that Mesa's OpenGL would let us break."""

import re
from pathlib import Path

import pytest
from molumen.draw.device import glsl

SHADERS = Path(__file__).parents[2] / "gpu_shaders"
FILES = sorted(SHADERS.rglob("*.glsl"))
BYTES = {"float": 4, "int": 4, "vec2": 8, "ivec2": 8, "mat4": 64}
BYTES |= dict.fromkeys(("vec3", "ivec3", "vec4", "ivec4"), 16)
EVERY_DEFINE = set(re.findall(r"#ifdef (\w+)", "".join(f.read_text("utf-8") for f in FILES)))
NEVER_DEFINED = {"hybrid": {"DOTS"}}  # dots stand for dipoles, and it draws only atoms


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)
def test_push_constants_fit_and_no_word_is_reserved(file):
    for defines in (EVERY_DEFINE - NEVER_DEFINED.get(file.stem, set()), ()):
        source, used = glsl.load(file.relative_to(SHADERS).as_posix(), defines), 0
        for role, kind, _ in source.declarations:
            if role == "uniform" and kind in BYTES:
                used += -used % min(BYTES[kind], 16) + BYTES[kind]
        code = "\n".join(source.types + source.vertex + source.fragment)
        assert used <= 128
        assert code.isascii()
        assert not re.findall(r"\b(vertex|fragment|kernel|half|device|constant|thread)\b", code)
