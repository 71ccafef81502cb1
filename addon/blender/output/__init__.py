"""Pictures of the viewport's look straight to a file: in print size, as sheets, or all around."""

from ..feature import Feature
from .operators import MOLUMEN_OT_save_picture, MOLUMEN_OT_save_sheet
from .panel import MOLUMEN_PT_output
from .settings import OutputSettings

FEATURE = Feature(
    classes=(MOLUMEN_OT_save_picture, MOLUMEN_OT_save_sheet, MOLUMEN_PT_output),
    scene_settings=OutputSettings,
)
