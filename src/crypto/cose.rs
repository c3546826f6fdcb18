//! Passkeys' public keys as COSE keys (RFC 9052), the form in which they are stored and exported.

use serde_cbor_2::Value;
use webauthn_rs_core::proto::{COSEAlgorithm, COSEKey, COSEKeyType};

/// `None` unless it is a key whose signatures we can check.
pub fn read(bytes: &[u8]) -> Option<COSEKey> {
    let key = COSEKey::try_from(&serde_cbor_2::from_slice::<Value>(bytes).ok()?).ok()?;
    COSEAlgorithm::secure_algs().contains(&key.type_).then_some(key)
}

pub fn write(key: &COSEKey) -> Option<Vec<u8>> {
    match &key.key {
        COSEKeyType::EC_EC2(point) => {
            elliptic(key.type_ as i64, point.curve.clone() as i64, point.x.clone(), point.y.clone())
        }
        COSEKeyType::RSA(rsa) => encode([
            (1, 3.into()),
            (3, (key.type_ as i64).into()),
            (-1, rsa.n.clone().into()),
            (-2, rsa.e.to_vec().into()),
        ]),
        COSEKeyType::EC_OKP(_) => None,
    }
}

pub fn elliptic(algorithm: i64, curve: i64, x: Vec<u8>, y: Vec<u8>) -> Option<Vec<u8>> {
    encode([
        (1, 2.into()),
        (3, algorithm.into()),
        (-1, curve.into()),
        (-2, x.into()),
        (-3, y.into()),
    ])
}

fn encode<const N: usize>(labelled: [(i64, Value); N]) -> Option<Vec<u8>> {
    serde_cbor_2::to_vec(&Value::Map(
        labelled.into_iter().map(|(label, value)| (label.into(), value)).collect(),
    ))
    .ok()
}
