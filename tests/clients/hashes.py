"""Password hashes as other systems write them, made without any code of the server's."""

import hashlib
import hmac
import struct
import unicodedata
from base64 import b64encode

import argon2
import bcrypt as openbsd_bcrypt
from cryptography.hazmat.primitives.ciphers import Cipher, algorithms, modes
from passlib import hash as passlib

# Not in normal form, so a server that normalised it before checking would refuse it.
OLD_PASSWORD = "ﬁve caf\u0065\u0301s ½"
SECRET = OLD_PASSWORD.encode()
SALT = b"saltedsaltedsalt"
SIGNER_KEY = bytes(range(192, 256))
WEAK_KINDS = ["apr_md5_crypt", "md5_crypt", "ldap_md5_crypt", "ldap_md5", "ldap_sha1"]
WEAK_KINDS += ["ldap_salted_md5", "ldap_salted_sha1", "ldap_salted_sha256", "ldap_salted_sha512"]
WEAK_KINDS += ["django_salted_md5", "django_salted_sha1"]


def padded(data):
    return b64encode(data).decode()


def bare(data):
    return padded(data).rstrip("=")


def bcrypt(secret=SECRET, tag="2b"):
    hashed = openbsd_bcrypt.hashpw(secret, openbsd_bcrypt.gensalt(4)).decode()
    return f"${tag}{hashed[3:]}"


def argon(variant="ID", version=19):
    kind = argon2.Type[variant]
    return argon2.low_level.hash_secret(SECRET, SALT, 2, 256, 4, 32, kind, version).decode()


def pbkdf2(digest, length=None):
    return hashlib.pbkdf2_hmac(digest, SECRET, SALT, 1000, length)


def scrypt(length, salt=SALT):
    return hashlib.scrypt(SECRET, salt=salt, n=1024, r=8, p=1, dklen=length)


def firebase():
    key = scrypt(32, SALT + b"\x07")
    return Cipher(algorithms.AES(key), modes.CTR(bytes(16))).encryptor().update(SIGNER_KEY)


def wordpress(secret=SECRET):
    return "$wp" + bcrypt(b64encode(hmac.digest(b"wp-sha384", secret, "sha384")), "2y")


def asp_net(number, digest):
    return padded(struct.pack(">BIII", 1, number, 1000, len(SALT)) + SALT + pbkdf2(digest, 32))


def better_auth():
    normalized, salt = unicodedata.normalize("NFKC", OLD_PASSWORD).encode(), SALT.hex()
    costs = {"n": 16384, "r": 16, "p": 1, "dklen": 64, "maxmem": 1 << 26}
    return f"{salt}:{hashlib.scrypt(normalized, salt=salt.encode(), **costs).hex()}"


def of_auth0():
    """Values of `custom_password_hash`."""

    def custom(algorithm, digest, **more):
        return {"algorithm": algorithm, "hash": {"value": digest.hex(), "encoding": "hex"}, **more}

    salt = {"value": padded(SALT), "encoding": "base64"}
    keyed = custom("hmac", hmac.digest(SALT, SECRET, "sha512"))
    keyed["hash"] |= {"digest": "sha512", "key": {"value": SALT.decode()}}
    of_windows = bytes.fromhex(passlib.nthash.hash(OLD_PASSWORD))
    return [
        custom("md5", hashlib.md5(SALT + SECRET).digest(), salt=salt),
        custom("sha1", hashlib.sha1(SECRET + SALT).digest(), salt=salt | {"position": "suffix"}),
        custom("sha512", hashlib.sha512(SECRET).digest()),
        custom("md4", of_windows, password={"encoding": "utf16le"}),
        custom("scrypt", scrypt(24), salt=salt, keylen=24, cost=1024),
        {"algorithm": "bcrypt", "hash": {"value": bcrypt(SALT + SECRET)}, "salt": salt},
        keyed,
    ]


def every_spelling():
    salt, text = bare(SALT), SALT.decode()
    firebase_settings = f"v=1,n=10,r=8,p=1,ss=Bw==,sk={padded(SIGNER_KEY)}"
    return [
        *(bcrypt(tag=tag) for tag in ("2a", "2b", "2y")),
        *(argon(variant) for variant in ("I", "D", "ID")),
        argon("I", 16),
        argon("I", 16).replace("$v=16", ""),
        f"$pbkdf2-sha256$i=1000,l=32${salt}${bare(pbkdf2('sha256'))}",
        f"$pbkdf2-sha512$1000${salt}${bare(pbkdf2('sha512')).replace('+', '.')}",
        f"$pbkdf2$i=1000${salt}${bare(pbkdf2('sha1'))}",
        f"$scrypt$ln=10,r=8,p=1${salt}${bare(scrypt(32))}",
        f"$fbscrypt${firebase_settings}${padded(SALT)}${padded(firebase())}",
        # Django.
        f"argon2{argon()}",
        f"bcrypt${bcrypt()}",
        f"bcrypt_sha256${bcrypt(hashlib.sha256(SECRET).hexdigest().encode())}",
        f"pbkdf2_sha256$1000${text}${padded(pbkdf2('sha256'))}",
        f"pbkdf2_sha1$1000${text}${padded(pbkdf2('sha1'))}",
        f"scrypt$1024${text}$8$1${padded(scrypt(64))}",
        # Werkzeug.
        f"pbkdf2:sha256:1000${text}${pbkdf2('sha256').hex()}",
        f"scrypt:1024:8:1${text}${scrypt(64).hex()}",
        padded(b"\0" + SALT + pbkdf2("sha1", 32)),
        *(asp_net(*kind) for kind in enumerate(("sha1", "sha256", "sha512"))),
        better_auth(),
        wordpress(),
        passlib.phpass.using(rounds=8).hash(SECRET),
        passlib.phpass.using(rounds=8, ident="H").hash(SECRET),
        passlib.sha256_crypt.using(rounds=1000).hash(SECRET),
        passlib.sha512_crypt.using(rounds=5000).hash(SECRET),
        *(getattr(passlib, name).hash(SECRET) for name in WEAK_KINDS),
    ]
