"""Drives a real Blender, with its window, by mouse and keyboard."""
