//! The fields that decide what a page's bytes mean. The others describe it or say how to show it.

use super::directory::Tag;

pub(super) const NEW_SUBFILE_TYPE: Tag = Tag(254, "NewSubfileType");
pub(super) const SUBFILE_TYPE: Tag = Tag(255, "SubfileType");
pub(super) const WIDTH: Tag = Tag(256, "ImageWidth");
pub(super) const LENGTH: Tag = Tag(257, "ImageLength");
pub(super) const BITS_PER_SAMPLE: Tag = Tag(258, "BitsPerSample");
pub(super) const COMPRESSION: Tag = Tag(259, "Compression");
pub(super) const PHOTOMETRIC: Tag = Tag(262, "PhotometricInterpretation");
pub(super) const FILL_ORDER: Tag = Tag(266, "FillOrder");
pub(super) const DESCRIPTION: Tag = Tag(270, "ImageDescription");
pub(super) const STRIP_OFFSETS: Tag = Tag(273, "StripOffsets");
pub(super) const ORIENTATION: Tag = Tag(274, "Orientation");
pub(super) const SAMPLES_PER_PIXEL: Tag = Tag(277, "SamplesPerPixel");
pub(super) const ROWS_PER_STRIP: Tag = Tag(278, "RowsPerStrip");
pub(super) const STRIP_BYTE_COUNTS: Tag = Tag(279, "StripByteCounts");
pub(super) const PLANAR_CONFIGURATION: Tag = Tag(284, "PlanarConfiguration");
pub(super) const GRAY_RESPONSE_CURVE: Tag = Tag(291, "GrayResponseCurve");
pub(super) const PAGE_NUMBER: Tag = Tag(297, "PageNumber");
pub(super) const SOFTWARE: Tag = Tag(305, "Software");
pub(super) const PREDICTOR: Tag = Tag(317, "Predictor");
pub(super) const TILE_WIDTH: Tag = Tag(322, "TileWidth");
pub(super) const TILE_LENGTH: Tag = Tag(323, "TileLength");
pub(super) const TILE_OFFSETS: Tag = Tag(324, "TileOffsets");
pub(super) const TILE_BYTE_COUNTS: Tag = Tag(325, "TileByteCounts");
pub(super) const SUB_IFDS: Tag = Tag(330, "SubIFDs");
pub(super) const EXTRA_SAMPLES: Tag = Tag(338, "ExtraSamples");
pub(super) const SAMPLE_FORMAT: Tag = Tag(339, "SampleFormat");
pub(super) const JPEG_TABLES: Tag = Tag(347, "JPEGTables");
pub(super) const YCBCR_SUBSAMPLING: Tag = Tag(530, "YCbCrSubSampling");

/// SGI's forerunner of `SampleFormat`, and its mark of a page that is itself a volume.
pub(super) const DATA_TYPE: Tag = Tag(32996, "DataType");
pub(super) const IMAGE_DEPTH: Tag = Tag(32997, "ImageDepth");
/// Molecular Dynamics' gel scanners store square roots.
pub(super) const MD_FILE_TAG: Tag = Tag(33445, "MDFileTag");
/// MetaMorph's STK has a value here for each plane, and lists only the first as a page.
pub(super) const UIC2: Tag = Tag(33629, "UIC2");
pub(super) const LSM_INFO: Tag = Tag(34412, "CZ_LSMINFO");
pub(super) const GDAL_METADATA: Tag = Tag(42112, "GDAL_METADATA");
pub(super) const GDAL_NODATA: Tag = Tag(42113, "GDAL_NODATA");
