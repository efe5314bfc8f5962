"""Common files that are not read: the error says what each is, and what to export."""

import bz2
import io
import lzma
import pickle
import tarfile
import zipfile

import pytest
from support import rotcli

TABLE = b"qw,qx,qy,qz\n1,0,0,0\n"


def zipped(*names):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name in names:
            archive.writestr(name, TABLE + b"xl/")
    return stream.getvalue()


def tarred():
    with tarfile.open(fileobj=(stream := io.BytesIO()), mode="w") as archive:
        archive.addfile(tarfile.TarInfo("log.csv"))
    return stream.getvalue()


OFFICE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600)
FILES = [
    (b"Kaydara FBX Binary  \0\x1a\0", "FBX", "glTF"),
    (b"; FBX 7.4.0 project file\nP: 1, 0, 0, 0\n", "FBX", "glTF"),
    (b"PXR-USDC\0\x08", "USD", "glTF"),
    (b"#usda 1.0\nquatf xformOp:orient = (1, 0, 0, 0)\n", "USD", "glTF"),
    (zipped("scene.usdc"), "USD", "glTF"),
    (b"DAF/CK  \x02\0\0\0", "CK", "pxform"),
    (b"DAF/SPK \x02\0\0\0", "SPICE kernel", ".tf"),
    (b"\x02\x50" + bytes(510) + b"\x01\x50\x03\x54", "C3D", "TSV"),
    (b"%PDF-1.7\n1 0 obj\n", "PDF", "text file"),
    (zipped("[Content_Types].xml", "word/document.xml"), "Word", "text file"),
    (OFFICE + "WordDocument".encode("utf-16-le"), "Office", "CSV"),
    (OFFICE + "EncryptedPackage".encode("utf-16-le"), "password", "CSV"),
    (pickle.dumps({"q": [1.0, 0, 0, 0]}), "pickle", "savez"),
    (zipped("model/data.pkl"), "pickle", "savez"),
    (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "image", "DJI"),
    (b"\xff\xd8\xff\xe0\0\x10JFIF\0", "image with no attitude", "Export"),
    (b"\0\0\0\x20ftypisom", "video", "CSV"),
    (b"\x28\xb5\x2f\xfd\x04\x58\xa1\0\0" + TABLE, "zstd", "Unpack"),
    (lzma.compress(TABLE), "xz", "Unpack"),
    (bz2.compress(TABLE), "bzip2", "Unpack"),
    (zipped("log.csv"), "archive", "Unpack"),
    (tarred(), "archive", "Unpack"),
]


@pytest.mark.parametrize("data, what, advice", FILES, ids=[what for _, what, _ in FILES])
def test_the_error_says_what_it_is_and_what_to_do(data, what, advice):
    result = rotcli("convert --to quat", stdin=data)
    assert result.fails(2, "stdin", what, advice) and "damaged" not in result.err


@pytest.mark.parametrize("name", ["BM", "TDSm", "BLENDER-v", "GIF89a", "the ftyp"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_table_that_starts_like_one_is_read(name, encoding):
    assert (
        rotcli("convert --to quat", stdin=f"{name},qw,qx,qy,qz\n7,1,0,0,0\n".encode(encoding)).record["quat"]["w"] == 1
    )
