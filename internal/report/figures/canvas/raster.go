package canvas

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"math"

	"git.sr.ht/~sbinet/gg"
	"github.com/klauspost/compress/zlib"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

// Raster is a canvas of pixels, which encodes as PNG.
type Raster struct {
	*vgimg.Canvas
	Pixels *image.RGBA
}

// NewRaster returns a white canvas with dpi pixels to the inch.
func NewRaster(size vg.Point, dpi int) *Raster {
	pixels := image.NewRGBA(image.Rect(0, 0, int(size.X.Dots(float64(dpi))), int(size.Y.Dots(float64(dpi)))))
	context := gg.NewContextForRGBA(pixels)
	context.SetLineCapButt()
	context.InvertY()
	return &Raster{vgimg.NewWith(vgimg.UseImageWithContext(pixels, context), vgimg.UseDPI(dpi)), pixels}
}

// Dots draws circles with smooth edges straight into the pixels.
func (r *Raster) Dots(dots []Dot, radius vg.Length) {
	dpi, bounds := r.DPI(), r.Pixels.Rect
	reach := radius.Dots(dpi) + 0.5
	for _, dot := range dots {
		cx, cy := dot.At.X.Dots(dpi)-0.5, float64(bounds.Dy())-dot.At.Y.Dots(dpi)-0.5
		box := image.Rect(int(cx-reach)+1, int(cy-reach)+1, int(cx+reach)+1, int(cy+reach)+1).Intersect(bounds)
		for y := box.Min.Y; y < box.Max.Y; y++ {
			row, dy := r.Pixels.Pix[y*r.Pixels.Stride:], float64(y)-cy
			for x := box.Min.X; x < box.Max.X; x++ {
				dx := float64(x) - cx
				cover := int(256 * (reach - math.Sqrt(dx*dx+dy*dy)))
				if cover <= 0 {
					continue
				}
				cover = min(cover, 256)
				pixel := row[4*x : 4*x+3]
				pixel[0] += uint8((int(dot.Color.R) - int(pixel[0])) * cover >> 8)
				pixel[1] += uint8((int(dot.Color.G) - int(pixel[1])) * cover >> 8)
				pixel[2] += uint8((int(dot.Color.B) - int(pixel[2])) * cover >> 8)
			}
		}
	}
}

// Encode writes the rows unfiltered: image/png tries five filters on each, which
// takes longer than drawing the figure, and it cannot state the resolution.
func (r *Raster) Encode() ([]byte, error) {
	width, height := r.Pixels.Rect.Dx(), r.Pixels.Rect.Dy()
	var rows bytes.Buffer
	compressor, err := zlib.NewWriterLevel(&rows, 2)
	if err != nil {
		return nil, err
	}
	row := make([]byte, 1+3*width+1)
	for y := range height {
		source := r.Pixels.Pix[y*r.Pixels.Stride:]
		for x := range width {
			// The next pixel overwrites this one's alpha.
			*(*[4]byte)(row[1+3*x:]) = [4]byte(source[4*x:])
		}
		if _, err := compressor.Write(row[:1+3*width]); err != nil {
			return nil, err
		}
	}
	if err := compressor.Close(); err != nil {
		return nil, err
	}
	const bitDepth, trueColor, metre = 8, 2, 1
	perMetre := int(math.Round(r.DPI() / 0.0254))
	file := []byte("\x89PNG\r\n\x1a\n")
	file = appendChunk(file, "IHDR", append(pair(width, height), bitDepth, trueColor, 0, 0, 0))
	file = appendChunk(file, "pHYs", append(pair(perMetre, perMetre), metre))
	return appendChunk(appendChunk(file, "IDAT", rows.Bytes()), "IEND", nil), nil
}

func pair(a, b int) []byte {
	return binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(nil, uint32(a)), uint32(b))
}

func appendChunk(file []byte, kind string, data []byte) []byte {
	file = binary.BigEndian.AppendUint32(file, uint32(len(data)))
	start := len(file)
	file = append(append(file, kind...), data...)
	return binary.BigEndian.AppendUint32(file, crc32.ChecksumIEEE(file[start:]))
}
