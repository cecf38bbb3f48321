//! The file that holds a finished piece of work.
//!
//! It is two lines of text, `persiwave-stage 1` and the key; then the seconds that the work took;
//! then each row, as its length and its numbers; then the CRC-32 of all that. Lengths are `u64`,
//! other numbers `f64`, and all are little-endian.

/// What a piece of work gives: rows of numbers, of any lengths.
pub(crate) type Rows = Vec<Vec<f64>>;

const HEADER: &str = "persiwave-stage 1";

/// A result, and how long it took to compute.
#[derive(Debug, PartialEq)]
pub(crate) struct Piece {
    pub(crate) seconds: f64,
    pub(crate) rows: Rows,
}

impl Piece {
    /// The key must name everything that the rows depend on.
    pub(crate) fn encode(&self, key: &str) -> Vec<u8> {
        let mut bytes = format!("{HEADER}\n{key}\n").into_bytes();
        bytes.extend(self.seconds.to_le_bytes());
        for row in &self.rows {
            bytes.extend((row.len() as u64).to_le_bytes());
            bytes.extend(row.iter().flat_map(|x| x.to_le_bytes()));
        }
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        bytes
    }

    /// `None` if the file is damaged, or has another format or key.
    pub(crate) fn decode(bytes: &[u8], key: &str) -> Option<Self> {
        let (checked, checksum) = bytes.split_last_chunk()?;
        if crc32fast::hash(checked) != u32::from_le_bytes(*checksum) {
            return None;
        }
        let body = checked.strip_prefix(format!("{HEADER}\n{key}\n").as_bytes())?;
        let (seconds, mut words) = body.as_chunks().0.split_first()?;
        let mut rows = Vec::new();
        while let Some((length, rest)) = words.split_first() {
            let length = usize::try_from(u64::from_le_bytes(*length)).ok()?;
            let (row, rest) = rest.split_at_checked(length)?;
            rows.push(row.iter().copied().map(f64::from_le_bytes).collect());
            words = rest;
        }
        let seconds = f64::from_le_bytes(*seconds);
        Some(Self { seconds, rows })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Written by `fixtures/sample_stage.py`.
    const SAMPLE: &[u8] = include_bytes!("../fixtures/version-1.stage");

    #[test]
    fn the_sample_of_version_1_is_read_and_written() {
        let rows = vec![vec![0.1, f64::INFINITY], vec![], vec![-3.0]];
        let piece = Piece { seconds: 1.5, rows };
        assert_eq!(piece.encode("a key"), SAMPLE);
        assert_eq!(Piece::decode(SAMPLE, "a key"), Some(piece));
    }

    #[test]
    fn another_key_any_cut_and_any_flipped_bit_are_refused() {
        assert_eq!(Piece::decode(SAMPLE, "a"), None);
        for at in 0..SAMPLE.len() {
            assert_eq!(Piece::decode(&SAMPLE[..at], "a key"), None);
            for bit in 0..8 {
                let mut damaged = SAMPLE.to_vec();
                damaged[at] ^= 1 << bit;
                assert_eq!(Piece::decode(&damaged, "a key"), None);
            }
        }
    }
}
