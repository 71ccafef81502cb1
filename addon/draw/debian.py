"""The system's libraries that bpy loads. dev.py reads this file too, so it imports nothing."""

# Library → its Debian packages. Mesa's drivers draw where there is no GPU.
PACKAGES = {
    "EGL": "libegl1",
    "GL": "libgl1",
    "EGL_mesa": "libegl-mesa0 libgl1-mesa-dri",
    "xkbcommon": "libxkbcommon0",
    "Xi": "libxi6",
    "SM": "libsm6",
    "Xfixes": "libxfixes3",
    "Xrender": "libxrender1",
    "Xxf86vm": "libxxf86vm1",
}
CURE = f"On Debian or Ubuntu, run: apt-get install {' '.join(PACKAGES.values())}"
