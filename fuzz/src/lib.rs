//! What the fuzz targets share.

use persiwave_core::Monitor;
use persiwave_io::{CloudFormat, DiagramFormat, Input, Reader, Source};

/// A budget well under libFuzzer's limit, so that an allocation which escapes it is reported.
pub fn monitor() -> Monitor {
    Monitor::default().with_max_memory(20_000_000)
}

/// Reads a source in every way. Whatever is read must survive being written and read again.
pub fn read_all(reader: Reader, source: &Source) {
    use Input::{Binary, Distances, Lower, Sparse, Upper};

    let reader = reader.monitor(monitor());
    let again = |write: &dyn Fn(&mut Vec<u8>) -> std::io::Result<()>| {
        let mut bytes = Vec::new();
        write(&mut bytes).ok().map(|()| Source::new("again", bytes))
    };
    if let Ok(clouds) = reader.clouds(source).map(|read| read.value)
        && let Some(written) = again(&|out| CloudFormat::Csv.write(out, &clouds))
    {
        assert_eq!(Reader::new().clouds(&written).unwrap().value, clouds);
    }
    if let Ok(diagrams) = reader.diagrams(source).map(|read| read.value)
        && diagrams.len() < 1000
        && let Some(written) = again(&|out| DiagramFormat::Csv.write(out, &diagrams))
    {
        assert_eq!(Reader::new().diagrams(&written).unwrap().value, diagrams);
    }
    for input in [Distances, Lower, Upper, Sparse, Binary] {
        let _ = reader.clone().input(input).spaces(source);
    }
    let _ = reader.kind(source);
    let _ = reader.locations(source);
    let _ = reader.cycles(source, 0);
}
