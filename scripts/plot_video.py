#!/usr/bin/env python3
"""Measures the video example beside JPEG frames and Xvid, and draws docs/images/video*.png.

Each clip is cut and scaled to 100 grey frames of 176 × 144, as in the dissertation. Our own dam break is added
to those given. Needs ffmpeg, matplotlib and Pillow.
"""

import argparse
import io
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy
from matplotlib import pyplot, ticker
from matplotlib.axes import Axes
from numpy.typing import NDArray
from PIL import Image

Frames = NDArray[numpy.uint8]

ROOT: Path = Path(__file__).resolve().parent.parent
WIDTH: int = 176
HEIGHT: int = 144
FRAMES: int = 100
GROUP: int = 6
PERCENTS: list[float] = [1, 2, 5, 10, 20, 30]
OPERATORS: list[str] = ["none", "sobel", "prewitt", "roberts", "robinson", "laplace"]
# The dissertation's compression ratio for each share of the pixels. Its text gives no PSNR for them.
PAPER_RATIOS: dict[float, float] = {5: 20.0, 30: 4.5}
OURS: str = "Groups of 6"
KEY_FRAMES: str = "Key frames only"
JPEG: str = "JPEG frames"
XVID: str = "Xvid, groups of 6"
COLOURS: dict[str, str] = {OURS: "#1f77d0", KEY_FRAMES: "#7fb8e8", JPEG: "#d9730d", XVID: "#2c9a3c"}


def run(*words: object) -> bytes:
    result = subprocess.run([str(word) for word in words], cwd=ROOT, stdout=subprocess.PIPE, check=False)
    if result.returncode != 0:
        sys.exit(f"error: {words[0]} failed")
    return result.stdout


def ffmpeg(source: Path, *words: object) -> bytes:
    return run("ffmpeg", "-v", "error", "-nostdin", "-y", "-i", source, "-fps_mode", "passthrough", *words)


def read(path: Path) -> Frames:
    """The luma plane as it is stored, with no change of range."""
    pixels: bytes = ffmpeg(path, "-vf", "extractplanes=y", "-f", "rawvideo", "-")
    return numpy.frombuffer(pixels, numpy.uint8).reshape(-1, HEIGHT, WIDTH)


def psnr(errors: NDArray[numpy.float64]) -> float:
    return float(10 * numpy.log10(255**2 / errors.mean()))


@dataclass
class Result:
    size: int
    frames: Frames
    # Each frame's mean squared error.
    errors: NDArray[numpy.float64]

    def ratio(self) -> float:
        return self.frames.size / self.size

    def psnr(self) -> float:
        return psnr(self.errors)


class Clip:
    def __init__(self, source: Path, folder: Path, profile: str) -> None:
        self.name: str = source.stem
        self.folder: Path = folder
        self.profile: str = profile
        self.path: Path = folder / "clip.y4m"
        grey: str = f"scale={WIDTH}:{HEIGHT},setsar=1,hue=s=0"
        ffmpeg(source, "-frames:v", FRAMES, "-vf", grey, "-pix_fmt", "yuv420p", self.path)
        self.frames: Frames = read(self.path)

    def result(self, size: int, frames: Frames) -> Result:
        return Result(size, frames, ((frames.astype(float) - self.frames) ** 2).mean(axis=(1, 2)))

    def ours(self, percent: float, *options: object, drawing: str = "interpolate") -> Result:
        video: list[str] = ["cargo", "run", "--quiet", "--profile", self.profile, "--example", "video", "--"]
        coded, decoded = self.folder / "clip.kdtv", self.folder / "decoded.y4m"
        run(*video, "encode", self.path, coded, "--overwrite", "--points", percent, *options)
        run(*video, "decode", coded, decoded, "--overwrite", "--drawing", drawing)
        return self.result(coded.stat().st_size, read(decoded))

    def jpeg(self, quality: int) -> Result:
        files: list[io.BytesIO] = [io.BytesIO() for _ in self.frames]
        for file, frame in zip(files, self.frames):
            Image.fromarray(frame).save(file, "JPEG", quality=quality, optimize=True)
        frames: Frames = numpy.array([Image.open(file) for file in files])
        return self.result(sum(len(file.getvalue()) for file in files), frames)

    def xvid(self, quantiser: int) -> Result:
        coded: Path = self.folder / "clip.m4v"
        ffmpeg(self.path, "-c:v", "libxvid", "-q:v", quantiser, "-g", GROUP, "-f", "m4v", coded)
        return self.result(coded.stat().st_size, read(coded))

    def curves(self) -> dict[str, list[Result]]:
        """Each from the smallest file to the largest."""
        return {
            OURS: [self.ours(percent) for percent in PERCENTS],
            KEY_FRAMES: [self.ours(percent, "--group", 1) for percent in PERCENTS],
            JPEG: [self.jpeg(quality) for quality in [1, 3, 5, 7, 10, 15, 20, 30, 50, 70, 80, 90, 95]],
            XVID: [self.xvid(quantiser) for quantiser in [31, 24, 16, 12, 8, 6, 4, 3, 2, 1]],
        }


def psnr_at(size: int, curve: list[Result]) -> str:
    sizes: list[int] = [result.size for result in curve]
    if not sizes[0] <= size <= sizes[-1]:
        return "out of its range"
    return f"{numpy.interp(numpy.log(size), numpy.log(sizes), [result.psnr() for result in curve]):.1f} dB"


def nearest(size: int, curve: list[Result]) -> Result:
    return min(curve, key=lambda result: abs(numpy.log(result.size / size)))


def report(clip: Clip, curves: dict[str, list[Result]]) -> None:
    print(f"\n{clip.name}: {len(clip.frames)} frames")
    for percent, paper in PAPER_RATIOS.items():
        ours: Result = curves[OURS][PERCENTS.index(percent)]
        rivals: str = ", ".join(f"{name} {psnr_at(ours.size, curves[name])}" for name in [KEY_FRAMES, JPEG, XVID])
        print(f"  {percent}%: {ours.size} bytes, {ours.ratio():.1f}:1 (paper {paper}:1), {ours.psnr():.1f} dB")
        print(f"    first and last frames of groups: {psnr(ours.errors[::GROUP]):.1f} dB", end=", ")
        print(f"{psnr(ours.errors[GROUP - 1 :: GROUP]):.1f} dB\n    at the same size: {rivals}")
    key_size: float = curves[KEY_FRAMES][PERCENTS.index(5)].size / len(clip.frames)
    keys: int = len(clip.frames[::GROUP])
    others_size: float = (curves[OURS][PERCENTS.index(5)].size - keys * key_size) / max(len(clip.frames) - keys, 1)
    print(f"  at 5%, bytes in a key frame: {key_size:.0f}; in another: {others_size:.0f}")
    print(f"  warping: {clip.ours(5, drawing='warp').psnr():.1f} dB")
    print("  metrics:", *(f"{name} {clip.ours(5, '--metric', name).psnr():.1f}" for name in ["mad", "msd", "pdc"]))
    edges: list[str] = [f"{name} {clip.ours(5, '--group', 1, '--edges', name).psnr():.1f}" for name in OPERATORS]
    print("  key frames by operator:", *edges, flush=True)


def draw_sizes(axes: Axes, clip: Clip, curves: dict[str, list[Result]]) -> None:
    for name, curve in curves.items():
        points: list[tuple[float, float]] = [(result.size / 1000, result.psnr()) for result in curve]
        axes.plot(*zip(*points), ".-", color=COLOURS[name], label=name)
    for percent, ratio in PAPER_RATIOS.items():
        size: float = clip.frames.size / ratio / 1000
        axes.axvline(size, color="#777777", linestyle=":", label="The dissertation's sizes" if percent == 5 else None)
        label: str = f"{ratio:g}:1 at {percent}%"
        axes.text(size, 0.04, label, transform=axes.get_xaxis_transform(), ha="center", fontsize=8, backgroundcolor="w")
        ours: Result = curves[OURS][PERCENTS.index(percent)]
        place: tuple[float, float] = (ours.size / 1000, ours.psnr())
        axes.plot(*place, "o", color=COLOURS[OURS], label="Ours at 5% and 30%" if percent == 5 else None)
    axes.set(title=clip.name, xscale="log", xlabel="size on disk (kB)", ylabel="PSNR (dB)")
    axes.margins(0.12, 0.15)
    axes.xaxis.set_major_formatter(ticker.ScalarFormatter())


def at_five_percent(curves: dict[str, list[Result]]) -> dict[str, Result]:
    """Ours, and the rivals' files that are nearest to it in size."""
    size: int = curves[OURS][PERCENTS.index(5)].size
    return {name: nearest(size, curves[name]) for name in [OURS, JPEG, XVID]}


def draw_frame_by_frame(axes: Axes, curves: dict[str, list[Result]]) -> None:
    for name, result in at_five_percent(curves).items():
        label: str = f"{name}: {result.size / 1000:.0f} kB"
        axes.plot([psnr(error) for error in result.errors], color=COLOURS[name], linewidth=1, label=label)
    axes.set(xlabel="frame", ylabel="PSNR (dB)")
    axes.legend(fontsize=8, loc="upper center", bbox_to_anchor=(0.5, -0.16), frameon=False)


def draw_frames(path: Path, clip: Clip, curves: dict[str, list[Result]]) -> None:
    results: dict[str, Result] = at_five_percent(curves)
    worst: int = int(results[OURS].errors.argmax())
    key: int = worst // GROUP * GROUP
    panels: list[tuple[str, Frames]] = [
        (f"Ours, key frame {key}", results[OURS].frames[key]),
        (f"Ours, frame {worst}", results[OURS].frames[worst]),
        (f"Original, frame {worst}", clip.frames[worst]),
        (f"JPEG, frame {worst}", results[JPEG].frames[worst]),
    ]
    figure, row = pyplot.subplots(1, len(panels), figsize=(12, 2.8), layout="constrained")
    for axes, (title, frame) in zip(row, panels):
        axes.imshow(frame, cmap="gray", vmin=clip.frames.min(), vmax=clip.frames.max())
        axes.set(title=title, xticks=[], yticks=[])
    figure.savefig(path, dpi=75)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("clips", nargs="*", type=Path, help="footage in any format that ffmpeg reads")
    parser.add_argument("--out", type=Path, default=ROOT / "docs/images", help="the folder for the pictures")
    parser.add_argument("--profile", default="release", help="cargo's profile")
    options = parser.parse_args()
    for path in [*options.clips, options.out]:
        if not path.exists():
            parser.error(f"{path} does not exist")
    sources: list[Path] = [*options.clips, ROOT / "docs/images/dam-break.gif"]
    size: tuple[float, float] = (4.4 * len(sources), 7.2)
    figure, grid = pyplot.subplots(2, len(sources), figsize=size, layout="constrained", squeeze=False)
    with tempfile.TemporaryDirectory() as folder:
        for source, (above, below) in zip(sources, grid.T):
            clip = Clip(source.absolute(), Path(folder), options.profile)
            curves: dict[str, list[Result]] = clip.curves()
            report(clip, curves)
            draw_sizes(above, clip, curves)
            draw_frame_by_frame(below, curves)
    grid[0, 0].legend(fontsize=8)
    figure.savefig(options.out / "video.png", dpi=90)
    # The last clip is our own, whose frames we may publish.
    draw_frames(options.out / "video-frames.png", clip, curves)


if __name__ == "__main__":
    main()
