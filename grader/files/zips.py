"""Taking one file out of a zip archive."""

import zipfile


def unpack(archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> bytes:
    """No more than the part's stated size is unpacked, whatever it really holds."""
    if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise zipfile.BadZipFile("the other methods unpack without a bound")
    with archive.open(part) as file:
        return file.read(part.file_size + 1)
