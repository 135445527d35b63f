package figures

import (
	"bytes"
	"image"
	"image/color"
	"image/gif"

	"soapmap/internal/base/parallel"
	"soapmap/internal/report"
	"soapmap/internal/report/colors"
	"soapmap/internal/report/figures/canvas"
)

// animation plays the α sweep forwards and back: the map beside the loss curve.
func (s *scene) animation() ([]byte, error) {
	const dpi, frameDelay, endDelay = 120, 15, 100 // delays are in hundredths of a second
	sweep, palette := s.Frame.Sweep, animationPalette()
	frames := make([]*image.Paletted, len(sweep))
	parallel.For(len(sweep), func(_, i int) {
		f := s.frame(sweep[i])
		surface := canvas.NewRaster(f.size, dpi)
		f.draw(newPage(surface, f.size))
		frames[i] = quantize(surface.Pixels, palette)
	})
	var movie gif.GIF
	last := len(frames) - 1
	for step := range 2 * last {
		delay := frameDelay
		if step%last == 0 {
			delay = endDelay
		}
		movie.Image, movie.Delay = append(movie.Image, frames[min(step, 2*last-step)]), append(movie.Delay, delay)
	}
	var file bytes.Buffer
	err := gif.EncodeAll(&file, &movie)
	return file.Bytes(), err
}

func (s *scene) frame(fit report.SweepFit) figure {
	c, losses := s.usualColours(), newCurves(alphaAxis(), "test loss", alphaTrend(&s.Frame.Metrics).terms()...)
	var in plane
	in.xs, in.ys = s.sweepPlane(fit)
	in.x, in.y = mapAxes(s.Caption(s.axes[0]), s.Caption(s.axes[1]), [][]float64{in.xs}, [][]float64{in.ys})
	left := chartWidth + c.legendWidth()
	return figure{size: point(left+chartWidth+losses.legendWidth(), chartHeight+lineHeight), draw: func(p page) {
		chart := s.drawMap(p, rectangle(0, 0, chartWidth, chartHeight), in, c)
		chart.title(alphaLabel(fit.Alpha))
		c.legend(p, chart.box)
		chart = losses.draw(p, rectangle(left, 0, chartWidth, chartHeight))
		losses.legend(p, chart.box)
		p.dashed(chart.inBox(chart.x.Fraction(fit.Alpha), 0), chart.inBox(chart.x.Fraction(fit.Alpha), 1))
	}}
}

// animationPalette has the colours of a frame, and their blends with the paper for smooth edges.
func animationPalette() color.Palette {
	var palette color.Palette
	shades := func(c color.RGBA, count int) {
		for i := range count {
			palette = append(palette, colors.Mix(c, colors.Paper, float64(i)/float64(count)))
		}
	}
	for i := range 64 {
		shades(colors.Sequential.At(float64(i)/63), 3)
	}
	for _, c := range colors.Categories {
		shades(c, 4)
	}
	shades(colors.Ink, 20)
	return append(palette, colors.Paper)
}

// quantize searches the palette once per colour, not once per pixel as image/draw does.
func quantize(pixels *image.RGBA, palette color.Palette) *image.Paletted {
	frame, nearest := image.NewPaletted(pixels.Rect, palette), map[color.RGBA]uint8{}
	for i := range frame.Pix {
		c := color.RGBA{R: pixels.Pix[4*i], G: pixels.Pix[4*i+1], B: pixels.Pix[4*i+2], A: 0xff}
		index, ok := nearest[c]
		if !ok {
			index = uint8(palette.Index(c))
			nearest[c] = index
		}
		frame.Pix[i] = index
	}
	return frame
}
