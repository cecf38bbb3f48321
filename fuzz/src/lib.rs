//! What the fuzz targets share.

use persiwave_core::Monitor;
use persiwave_io::support::diagrams_in;
use persiwave_io::{CloudFormat, DiagramFormat, Input, Reader, Source};

/// A budget well under libFuzzer's limit, so that an allocation which escapes it is reported.
pub fn monitor() -> Monitor {
    Monitor::default().with_max_memory(20_000_000)
}

/// Reads a source in every way. Whatever is read must survive being written and read again.
pub fn read_all(reader: Reader, source: &Source) {
    use Input::{Binary, Correlations, Distances, Lower, Sparse, Upper};

    let reader = reader.monitor(monitor());
    let is_modest = |end: f64| end.is_infinite() || end.abs() < 1e38;
    let again = |write: &dyn Fn(&mut Vec<u8>) -> std::io::Result<()>| {
        let mut bytes = Vec::new();
        write(&mut bytes).ok().map(|()| Source::new("again", bytes))
    };
    if let Ok(labels) = reader.labels(source, 3) {
        assert_eq!(labels.value.len(), 3);
    }
    if let Ok(clouds) = reader.clouds(source).map(|read| read.value)
        && let Some(written) = again(&|out| CloudFormat::Csv.write(out, &clouds))
    {
        assert_eq!(Reader::new().clouds(&written).unwrap().value, clouds);
    }
    if let Ok(diagrams) = reader.diagrams(source).map(|read| read.value)
        && diagrams.len() < 1000
        // An option can move an end onto the largest float, which reads back as infinity.
        && diagrams.iter().flat_map(|d| d.iter()).all(|(_, bar)| is_modest(bar.birth) && is_modest(bar.death))
        && let Some(written) = again(&|out| DiagramFormat::Csv.write(out, &diagrams))
    {
        assert_eq!(Reader::new().diagrams(&written).unwrap().value, diagrams);
        again(&|out| DiagramFormat::Giotto.write(out, &diagrams));
    }
    for input in [Distances, Lower, Upper, Sparse, Binary, Correlations] {
        let _ = reader.clone().input(input).spaces(source);
    }
    let _ = reader.images(source);
    let _ = reader.clone().stack(true).series(source);
    let _ = reader.kind(source);
    let _ = reader.locations(source);
    let _ = reader.cycles(source, 0);
}

/// Reads a folder, given as `name`, a form feed, its content, a form feed, the next name and so on.
pub fn read_folder(reader: Reader, bytes: &[u8]) {
    let pieces: Vec<&[u8]> = bytes.split(|&byte| byte == b'\x0c').collect();
    let file = |[name, content]: &[&[u8]; 2]| Source::new(String::from_utf8_lossy(name), *content);
    let sources: Vec<Source> = pieces.as_chunks().0.iter().map(file).collect();
    let _ = diagrams_in(&sources, &reader.monitor(monitor()), &[]);
}
