//! A user's picture of a published figure: a PNG or a JPEG.

use std::io::Cursor;
use std::sync::Arc;

use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use crate::error::{Error, Result};
use crate::limits::IMAGE_PIXELS;

const PNG_SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
const JPEG_SIGNATURE: &[u8] = b"\xff\xd8\xff";

/// An encoded image that is known to be whole, and whose rows are stored the way up that a viewer shows them.
#[derive(Clone)]
pub struct Image {
    pub bytes: Arc<[u8]>,
    /// `png` or `jpeg`.
    pub format: &'static str,
    /// Width and height in pixels.
    pub size: [usize; 2],
}

impl Image {
    /// The contents decide the format, whatever the file is called.
    pub fn read(bytes: Arc<[u8]>) -> Result<Self> {
        if bytes.starts_with(PNG_SIGNATURE) {
            read_png(bytes)
        } else if bytes.starts_with(JPEG_SIGNATURE) {
            read_jpeg(bytes)
        } else {
            Err(Error::new("this is not a PNG or JPEG image").remedy("save or export the picture as one of those"))
        }
    }
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("the image is damaged or cut short ({})", cause.to_string().trim())).remedy("save it again")
}

fn check_size([width, height]: [usize; 2]) -> Result<()> {
    if width.saturating_mul(height) > IMAGE_PIXELS {
        let message = format!("the image is {width} by {height}, which passes the limit of {IMAGE_PIXELS} pixels");
        return Err(Error::new(message).remedy("crop it to the figure, or scale it down"));
    }
    Ok(())
}

fn read_png(bytes: Arc<[u8]>) -> Result<Image> {
    let mut reader = png::Decoder::new(Cursor::new(bytes.clone())).read_info().map_err(damaged)?;
    let size = [reader.info().width as usize, reader.info().height as usize];
    check_size(size)?;
    while reader.next_row().map_err(damaged)?.is_some() {}
    Ok(Image { bytes, format: "png", size })
}

fn read_jpeg(bytes: Arc<[u8]>) -> Result<Image> {
    let options = DecoderOptions::default()
        .set_strict_mode(true)
        .set_max_width(usize::MAX)
        .set_max_height(usize::MAX)
        .jpeg_set_out_colorspace(ColorSpace::RGB);
    let mut decoder = JpegDecoder::new_with_options(Cursor::new(bytes.clone()), options);
    decoder.decode_headers().map_err(damaged)?;
    let size = decoder.info().map_or([0; 2], |info| [info.width.into(), info.height.into()]);
    check_size(size)?;
    // A printer's four inks are drawn wrongly in a PNG figure, so such a picture is passed on in red, green and blue.
    let is_inked = decoder.info().is_some_and(|info| info.components == 4);
    let pixels = decoder.decode().map_err(damaged)?;
    match decoder.exif().and_then(|data| orientation(data)) {
        Some(turn @ 2..=8) if pixels.len() == 3 * size[0] * size[1] => upright(&pixels, size, turn),
        _ if is_inked && pixels.len() == 3 * size[0] * size[1] => upright(&pixels, size, 1),
        _ => Ok(Image { bytes, format: "jpeg", size }),
    }
}

/// A camera stores its rows as the sensor has them, with a tag from 1 to 8 that says how to turn them.
fn orientation(data: &[u8]) -> Option<u32> {
    let tags = exif::Reader::new().read_raw(data.to_vec()).ok()?;
    tags.get_field(exif::Tag::Orientation, exif::In::PRIMARY)?.value.get_uint(0)
}

/// Browsers obey the tag and PDF readers do not, so the pixels themselves are turned.
fn upright(pixels: &[u8], [width, height]: [usize; 2], orientation: u32) -> Result<Image> {
    let is_transposed = orientation >= 5;
    let reverses_columns = matches!(orientation, 2 | 3 | 7 | 8);
    let reverses_rows = matches!(orientation, 3 | 4 | 6 | 7);
    let size = if is_transposed { [height, width] } else { [width, height] };
    let mut turned = Vec::with_capacity(pixels.len());
    for y in 0..size[1] {
        for x in 0..size[0] {
            let [column, row] = if is_transposed { [y, x] } else { [x, y] };
            let column = if reverses_columns { width - 1 - column } else { column };
            let row = if reverses_rows { height - 1 - row } else { row };
            turned.extend(&pixels[3 * (row * width + column)..][..3]);
        }
    }
    Ok(Image { bytes: encode_png(&turned, size, None)?.into(), format: "png", size })
}

/// `pixels` has red, green and blue, row by row. With `dots_per_inch`, a document gives the picture its true size.
pub fn encode_png(pixels: &[u8], [width, height]: [usize; 2], dots_per_inch: Option<f64>) -> Result<Vec<u8>> {
    const METRES_PER_INCH: f64 = 0.0254;
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width as u32, height as u32);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_pixel_dims(dots_per_inch.map(|dots| {
        let per_metre = (dots / METRES_PER_INCH).round() as u32;
        png::PixelDimensions { xppu: per_metre, yppu: per_metre, unit: png::Unit::Meter }
    }));
    let written = encoder.write_header().and_then(|mut writer| writer.write_image_data(pixels));
    written.map_err(|cause| Error::new(format!("cannot encode a PNG: {cause}")))?;
    Ok(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_orientation_turns_the_rows_as_the_exif_standard_says() {
        // Stored as 1 2 3 over 4 5 6.
        let stored: Vec<u8> = (1..=6).flat_map(|grey| [grey; 3]).collect();
        for (orientation, shown) in [
            (2, [3, 2, 1, 6, 5, 4]),
            (3, [6, 5, 4, 3, 2, 1]),
            (4, [4, 5, 6, 1, 2, 3]),
            (5, [1, 4, 2, 5, 3, 6]),
            (6, [4, 1, 5, 2, 6, 3]),
            (7, [6, 3, 5, 2, 4, 1]),
            (8, [3, 6, 2, 5, 1, 4]),
        ] {
            let image = upright(&stored, [3, 2], orientation).unwrap();
            let mut pixels = [0; 18];
            png::Decoder::new(Cursor::new(image.bytes)).read_info().unwrap().next_frame(&mut pixels).unwrap();
            assert_eq!(pixels.into_iter().step_by(3).collect::<Vec<u8>>(), shown, "{orientation}");
            assert_eq!(image.size, if orientation < 5 { [3, 2] } else { [2, 3] });
        }
    }
}
