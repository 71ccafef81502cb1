"""Shaders, compiled on first use, and the call that draws with one."""

from contextlib import suppress
from typing import Any

import gpu
from gpu.types import GPUBatch, GPUShaderCreateInfo, GPUStageInterfaceInfo

from ...errors import DrawError
from . import glsl
from .buffers import batch
from .context import gpu_cache

SAMPLERS = {
    "sampler2D": "FLOAT_2D",
    "sampler3D": "FLOAT_3D",
    "isampler2D": "INT_2D",
    "usampler2D": "UINT_2D",
    "depth2D": "DEPTH_2D",
}
FLOATS = ("float", "vec2", "vec3", "vec4", "mat4")
INTS = ("int", "ivec2", "ivec3", "ivec4")


class Program:
    def __init__(self, name: str, defines: dict[str, Any]) -> None:
        source = glsl.load(name, defines)
        self.uniforms = {
            uniform: kind for role, kind, uniform in source.declarations if role == "uniform"
        }
        try:
            self.shader = gpu.shader.create_from_info(_describe(source, defines))
        except Exception as error:  # Blender raises the bare class
            raise DrawError(
                f"The GPU ({gpu.platform.renderer_get()}) refused the shader {name}. Update its "
                "driver, or try the other backend under Preferences > System."
            ) from error

    def draw(self, geometry: GPUBatch | None = None, instances: int = 1, **inputs: Any) -> None:
        """Draw `geometry`, or else a square of `corner`s from (0, 0) to (1, 1).

        Every uniform must be among `inputs`; those that this variant lacks are passed over.
        """
        self.shader.bind()
        for name, kind in self.uniforms.items():
            self._set(name, kind, inputs[name.removesuffix(glsl.BUFFER)])
        geometry = geometry or _square()
        if instances == 1:
            geometry.draw(self.shader)
        elif instances:
            geometry.draw_instanced(self.shader, instance_count=instances)

    def _set(self, name: str, kind: str, value: Any) -> None:
        if kind in FLOATS:
            setter = self.shader.uniform_float
        elif kind in INTS:
            setter = self.shader.uniform_int
        elif kind in SAMPLERS:
            setter = self.shader.uniform_sampler
        elif kind.startswith("image"):
            setter = self.shader.image
        else:
            setter = self.shader.uniform_block
        with suppress(ValueError):  # the compiler drops what the code does not use
            setter(name, value.tolist() if hasattr(value, "tolist") else value)


def program(name: str, **defines: str | int | float | bool) -> Program:
    """The shader in gpu_shaders/`name`. A define that is False stays undefined."""
    compiled = _compile(name, tuple((k, v) for k, v in sorted(defines.items()) if v is not False))
    if isinstance(compiled, DrawError):
        raise compiled.with_traceback(None)  # or it would keep the frames of every redraw
    return compiled


@gpu_cache
def _compile(name: str, defines: tuple[tuple[str, Any], ...]) -> Program | DrawError:
    """A failure is remembered too, so that it is not tried again at every redraw."""
    try:
        return Program(name, dict(defines))
    except DrawError as error:
        return error


@gpu_cache
def _square() -> GPUBatch:
    return batch("TRI_STRIP", corner=[(0, 0), (1, 0), (0, 1), (1, 1)])


def _describe(source: glsl.Source, defines: dict[str, Any]) -> GPUShaderCreateInfo:
    info = GPUShaderCreateInfo()
    for name, value in defines.items():
        info.define(name, str(int(value) if value is True else value))
    if source.types:
        info.typedef_source("\n".join(source.types) + "\n")
    # Vulkan wants one interface for each way of interpolating.
    interfaces: dict[str, GPUStageInterfaceInfo] = {}
    slots = dict.fromkeys(("attribute", "out", "sampler", "image", "buffer"), -1)

    def slot(kind: str) -> int:
        slots[kind] += 1
        return slots[kind]

    for role, kind, name in source.declarations:
        if role == "attribute":
            info.vertex_in(slot(role), kind.upper(), name)
        elif role == "out":
            info.fragment_out(slot(role), kind.upper(), name)
        elif role != "uniform":
            mode = "flat" if role.startswith("flat") else "smooth"
            if mode not in interfaces:
                interfaces[mode] = GPUStageInterfaceInfo(f"molumen_{mode}")
            getattr(interfaces[mode], mode)(kind.upper(), name)
        elif kind in SAMPLERS:
            info.sampler(slot("sampler"), SAMPLERS[kind], name)
        elif kind.startswith("image"):
            shape, format = kind.removeprefix("image").upper().split()
            info.image(slot("image"), format, f"FLOAT_{shape}", name, qualifiers={"READ"})
        elif kind in FLOATS + INTS:
            info.push_constant(kind.upper(), name)
        else:
            info.uniform_buf(slot("buffer"), kind, name)
    for interface in interfaces.values():
        info.vertex_out(interface)
    fragment = "\n".join(source.fragment) + "\n"
    if "gl_FragDepth" in fragment:
        info.depth_write("ANY")
    info.vertex_source("\n".join(source.vertex) + "\n")
    info.fragment_source(fragment)
    return info
