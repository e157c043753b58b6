"""Record the README's animation and the manual's pictures: python -m scripts.capture hepar2.bif.gz"""

import io
import sys
from pathlib import Path

from PIL import Image

from tests.browser.harness import ROOT, Tab, chromium, forget, server

FRAME = 80  # milliseconds
HOLD = 1800
SIZE = {"width": 1100, "height": 680}


def record(tab: Tab) -> list[tuple[Image.Image, int]]:
    """The page's clock moves only between screenshots, so the frames are evenly spaced on any machine."""

    def shot() -> Image.Image:
        return Image.open(io.BytesIO(tab.page.screenshot())).convert("RGB")

    frames = [(shot(), HOLD)]
    for finding in [("dysp", "yes"), ("lung", "yes")]:
        tab.row(*finding).click()
        tab.page.mouse.move(0, 0)
        while tab.page.get_attribute(".sv", "data-busy") == "true":
            tab.page.clock.run_for(5)
        while tab.page.locator('[data-playing="true"]').count():
            frames.append((shot(), FRAME))
            tab.page.clock.run_for(FRAME)
        frames.append((shot(), HOLD))
    return frames


def keep(tab: Tab, name: str) -> None:
    tab.page.mouse.move(0, 0)
    tab.page.wait_for_timeout(1500)
    Image.open(io.BytesIO(tab.page.screenshot())).quantize(255).save(
        ROOT / "docs" / f"{name}.png", optimize=True
    )
    tab.page.close()


def stills(hepar2: str) -> None:
    with server(Path(hepar2).resolve()) as address, chromium() as browser:

        def visit(path: str) -> Tab:
            forget(browser, address)
            return Tab(browser, address, path, reduced_motion="reduce")

        (tab := visit("/")).observe("jaundice", "present")
        keep(tab, "map")

        (tab := visit("/?v=1&net=asia")).observe("bronc", "yes")
        for name in ("Table of Lung cancer", "Show the working"):
            tab.button(name).click()
        keep(tab, "working")

        (tab := visit("/analyse?v=1&net=asia&target=lung")).page.get_by_text("Download as CSV").wait_for()
        keep(tab, "analyse")

        (tab := visit("/?v=1&net=umbrella")).observe("forecast", "rainy")
        keep(tab, "decision")

        tab = visit("/learn?v=1&lesson=base-rates&step=2")
        tab.page.get_by_label("Your prediction").fill("90")
        for name in ("Predict", "Do it for me"):
            tab.button(name).click()
        keep(tab, "lesson")

        tab = visit("/?v=1&net=asia")
        for text in ("Open a file", "No data?", "Learn the arrows"):
            tab.page.get_by_text(text).click()
            tab.page.wait_for_timeout(1500)
        tab.button("Explore it").wait_for()
        keep(tab, "cases")


def main(hepar2: str) -> None:
    stills(hepar2)
    with server() as address, chromium() as browser:
        browser.clock.install(time=0)
        tab = Tab(browser, address)
        tab.page.set_viewport_size(SIZE)
        tab.page.wait_for_timeout(1000)
        browser.clock.pause_at(600)
        frames = record(tab)
    frames[-1][0].quantize(255).save(ROOT / "docs" / "flows.png", optimize=True)
    # One palette for all frames, so that each stores only what changed.
    samples = frames[:: len(frames) // 6]
    sheet = Image.new("RGB", (SIZE["width"], SIZE["height"] * len(samples)))
    for k, (image, _) in enumerate(samples):
        sheet.paste(image, (0, k * SIZE["height"]))
    palette = sheet.quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=2)
    first, *rest = [image.quantize(palette=palette, dither=Image.Dither.NONE) for image, _ in frames]
    durations = [duration for _, duration in frames]
    first.save(ROOT / "docs" / "explore.gif", save_all=True, append_images=rest, duration=durations, loop=0)


if __name__ == "__main__":
    main(sys.argv[1])
