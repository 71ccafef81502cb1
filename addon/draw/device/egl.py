"""Asks EGL for a context before Blender does, since Blender crashes where there is none."""

import ctypes
from ctypes import byref, c_int, c_void_p

SURFACELESS, OPENGL_API, END = 0x31DD, 0x30A2, 0x3038
WANTED_CONFIG = (0x3040, 0x8, 0x3033, 0x1, END)  # for OpenGL, and with no window
WANTED_CONTEXT = (0x3098, 4, 0x30FB, 3, END)  # version 4.3, the oldest that Blender takes


def has_opengl() -> bool:
    try:
        egl = ctypes.CDLL("libEGL.so.1")
    except OSError:
        return False
    for function in (egl.eglGetDisplay, egl.eglGetPlatformDisplay, egl.eglCreateContext):
        function.restype = c_void_p
    display = c_void_p(egl.eglGetDisplay(None))
    if not egl.eglInitialize(display, None, None):
        display = c_void_p(egl.eglGetPlatformDisplay(SURFACELESS, None, None))
        if not egl.eglInitialize(display, None, None):
            return False
    config, count = c_void_p(), c_int()
    egl.eglBindAPI(OPENGL_API)
    egl.eglChooseConfig(display, (c_int * 5)(*WANTED_CONFIG), byref(config), 1, byref(count))
    context = c_void_p(egl.eglCreateContext(display, config, None, (c_int * 5)(*WANTED_CONTEXT)))
    return bool(context and egl.eglDestroyContext(display, context))
