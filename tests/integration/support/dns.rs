//! A DNS server on loopback that knows the TXT records that a test gives it.

use std::{
    collections::HashMap,
    net::SocketAddr,
    sync::{Arc, Mutex},
};

use tokio::net::UdpSocket;

/// By name; each record is a list of strings. A name with no record fails, as a broken zone does.
type Zone = HashMap<String, Vec<Vec<String>>>;

pub struct DnsServer {
    pub address: SocketAddr,
    zone: Arc<Mutex<Zone>>,
}

impl DnsServer {
    pub async fn start() -> Self {
        let socket = UdpSocket::bind("127.0.0.1:0").await.unwrap();
        let server = Self { address: socket.local_addr().unwrap(), zone: Arc::default() };
        let zone = server.zone.clone();
        tokio::spawn(async move {
            let mut query = [0; 512];
            while let Ok((_, asker)) = socket.recv_from(&mut query).await {
                let reply = answer(&query, &zone.lock().unwrap());
                socket.send_to(&reply, asker).await.unwrap();
            }
        });
        server
    }

    pub fn set(&self, name: &str, records: &[&[&str]]) {
        let records =
            records.iter().map(|parts| parts.iter().map(|part| (*part).to_owned()).collect());
        self.zone.lock().unwrap().insert(name.to_owned(), records.collect());
    }
}

fn answer(query: &[u8], zone: &Zone) -> Vec<u8> {
    let (mut labels, mut at) = (Vec::new(), 12);
    while let length @ 1.. = usize::from(query[at]) {
        labels.push(String::from_utf8_lossy(&query[at + 1..=at + length]).to_lowercase());
        at += length + 1;
    }
    let (code, records) = match zone.get(&labels.join(".")) {
        None => (3, &[][..]),
        Some(records) if records.is_empty() => (2, &[][..]),
        Some(records) => (0, records.as_slice()),
    };
    let head = [query[0], query[1], 0x85, 0x80 | code, 0, 1, 0, records.len() as u8, 0, 0, 0, 0];
    let mut reply = [&head, &query[12..at + 5]].concat();
    for parts in records {
        let with_length = |part: &String| [&[part.len() as u8], part.as_bytes()].concat();
        let data: Vec<u8> = parts.iter().flat_map(with_length).collect();
        reply.extend([0xc0, 12, 0, 16, 0, 1, 0, 0, 1, 0, 0, data.len() as u8]);
        reply.extend(data);
    }
    reply
}
