package canvas

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"math"

	"git.sr.ht/~sbinet/gg"
	"github.com/klauspost/compress/zlib"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

// Raster is a canvas of pixels, which encodes as PNG.
type Raster struct {
	*vgimg.Canvas
	Pixels *image.RGBA
	misprints
}

// NewRaster returns a white canvas with dpi pixels to the inch.
func NewRaster(size vg.Point, dpi int) *Raster {
	pixels := image.NewRGBA(image.Rect(0, 0, int(size.X.Dots(float64(dpi))), int(size.Y.Dots(float64(dpi)))))
	context := gg.NewContextForRGBA(pixels)
	context.SetLineCapButt()
	context.InvertY()
	return &Raster{Canvas: vgimg.NewWith(vgimg.UseImageWithContext(pixels, context), vgimg.UseDPI(dpi)), Pixels: pixels}
}

// FillString implements vg.Canvas.
func (r *Raster) FillString(face font.Face, at vg.Point, text string) {
	r.set(r, r.Canvas.FillString, face, at, text)
}

// Dots draws circles with smooth edges straight into the pixels.
func (r *Raster) Dots(dots []Dot, radius vg.Length) {
	reach := radius.Dots(r.DPI()) + 0.5
	for _, dot := range dots {
		cx, cy := r.pixelAt(dot.At)
		box := r.around(cx, cy, reach)
		for y := box.Min.Y; y < box.Max.Y; y++ {
			row, dy := r.Pixels.Pix[y*r.Pixels.Stride:], float64(y)-cy
			for x := box.Min.X; x < box.Max.X; x++ {
				dx := float64(x) - cx
				blend(row[4*x:], dot.Color, reach-math.Sqrt(dx*dx+dy*dy))
			}
		}
	}
}

// Stick draws straight into the pixels too.
func (r *Raster) Stick(from, to vg.Point, width vg.Length, c color.RGBA) {
	reach := width.Dots(r.DPI())/2 + 0.5
	x0, y0 := r.pixelAt(from)
	x1, y1 := r.pixelAt(to)
	alongX, alongY := x1-x0, y1-y0
	inverse := 1 / max(alongX*alongX+alongY*alongY, 1e-12)
	box := r.around(x0, y0, reach).Union(r.around(x1, y1, reach))
	for y := box.Min.Y; y < box.Max.Y; y++ {
		row, dy := r.Pixels.Pix[y*r.Pixels.Stride:], float64(y)-y0
		for x := box.Min.X; x < box.Max.X; x++ {
			dx := float64(x) - x0
			t := min(max((dx*alongX+dy*alongY)*inverse, 0), 1)
			if square := (dx-t*alongX)*(dx-t*alongX) + (dy-t*alongY)*(dy-t*alongY); square < reach*reach {
				blend(row[4*x:], c, reach-math.Sqrt(square))
			}
		}
	}
}

func (r *Raster) pixelAt(at vg.Point) (x, y float64) {
	return at.X.Dots(r.DPI()) - 0.5, float64(r.Pixels.Rect.Dy()) - at.Y.Dots(r.DPI()) - 0.5
}

// around returns the pixels of the page that may lie within reach of a place.
func (r *Raster) around(x, y, reach float64) image.Rectangle {
	return image.Rect(int(x-reach)+1, int(y-reach)+1, int(x+reach)+1, int(y+reach)+1).Intersect(r.Pixels.Rect)
}

// blend paints over a share of a pixel.
func blend(pixel []uint8, c color.RGBA, share float64) {
	if cover := min(int(256*share), 256); cover > 0 {
		pixel[0] += uint8((int(c.R) - int(pixel[0])) * cover >> 8)
		pixel[1] += uint8((int(c.G) - int(pixel[1])) * cover >> 8)
		pixel[2] += uint8((int(c.B) - int(pixel[2])) * cover >> 8)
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
