"""What a page is to show, with the part that lasts from click to click apart, so that it is sent once."""

from collections.abc import Callable
from typing import Any, NamedTuple

from sensiviz.drawing.scene import Scene

Json = dict[str, Any]


class Update(NamedTuple):
    """`lasting` gives what stays the same for as long as `scene_id` does."""

    data: Json
    scene_id: str | None = None
    lasting: Callable[[], Json] = dict

    @classmethod
    def of(cls, scene: Scene, data: Json, more: Callable[[], Json] = dict) -> "Update":
        return cls(data, scene.id, lambda: {"scene": scene.payload(), **more()})

    def sent(self, held: str | None = None) -> Json:
        """For a browser that holds the scene of this id."""
        is_new = self.scene_id not in (None, held)
        return self.data | {"sceneId": self.scene_id, "lasting": self.lasting() if is_new else None}
