"""PNG files of line art. Pillow tries five filters on each row, which here takes three times as
long as using none, and gives larger files."""

import io
import struct
import zlib

import numpy as np
from numpy.typing import NDArray
from PIL.PngImagePlugin import putchunk

SIGNATURE = b"\x89PNG\r\n\x1a\n"
BITS, RGBA, PER_METRE = 8, 6, 1
INCHES_PER_METRE = 1 / 0.0254


def encode(pixels: NDArray[np.uint8], dpi: float) -> bytes:
    """From rows of RGBA pixels."""
    height, width, _ = pixels.shape
    # A zero before each row says that it is not filtered.
    rows = np.pad(pixels.reshape(height, -1), ((0, 0), (1, 0)))
    density = round(dpi * INCHES_PER_METRE)
    file = io.BytesIO()
    file.write(SIGNATURE)
    putchunk(file, b"IHDR", struct.pack(">IIBBxxx", width, height, BITS, RGBA))
    putchunk(file, b"pHYs", struct.pack(">IIB", density, density, PER_METRE))
    putchunk(file, b"IDAT", zlib.compress(rows.data, 2))
    putchunk(file, b"IEND")
    return file.getvalue()
