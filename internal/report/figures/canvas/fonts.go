package canvas

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/vg"
)

// glyph is the outline of a character, in units of the font's size.
type glyph struct {
	outline vg.Path // of straight lines
	advance vg.Length
}

// fontShelf finds the characters that the built-in font lacks in the fonts of
// the machine. Chinese alone would double the size of the program.
type fontShelf struct {
	folders func() []string

	mutex  sync.Mutex
	files  []string // nil until a character is asked for
	glyphs map[rune]*glyph
}

var installed = &fontShelf{folders: fontFolders}

// fontFolders lists where Linux, conda, macOS and Windows keep fonts.
func fontFolders() []string {
	folders := []string{"/usr/share/fonts", "/usr/local/share/fonts", "/System/Library/Fonts", "/Library/Fonts"}
	for _, under := range [][2]string{
		{"XDG_DATA_HOME", "fonts"}, {"HOME", ".local/share/fonts"}, {"HOME", ".fonts"}, {"HOME", "Library/Fonts"},
		{"CONDA_PREFIX", "fonts"}, {"WINDIR", "Fonts"}, {"LOCALAPPDATA", "Microsoft/Windows/Fonts"},
	} {
		if root := os.Getenv(under[0]); root != "" {
			folders = append(folders, filepath.Join(root, under[1]))
		}
	}
	return folders
}

// find returns nil if no font has the character.
func (s *fontShelf) find(r rune) *glyph {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.files == nil {
		s.files, s.glyphs = fontFiles(s.folders()), map[rune]*glyph{}
	}
	found, ok := s.glyphs[r]
	for i := 0; !ok && found == nil && i < len(s.files); i++ {
		found = glyphIn(s.files[i], r)
	}
	s.glyphs[r] = found
	return found
}

// fontFiles lists plain sans-serif fonts first, as they match the built-in one.
func fontFiles(folders []string) []string {
	files := []string{}
	for _, folder := range folders {
		_ = filepath.WalkDir(folder, func(path string, _ fs.DirEntry, _ error) error { // what cannot be read has no fonts
			if slices.Contains([]string{".ttf", ".otf", ".ttc", ".otc"}, strings.ToLower(filepath.Ext(path))) {
				files = append(files, path)
			}
			return nil
		})
	}
	oddity := func(path string) (count int) {
		name := strings.ToLower(filepath.Base(path))
		for _, word := range []string{"bold", "italic", "oblique", "light", "thin", "black", "medium", "condensed", "mono", "serif", "math"} {
			count += strings.Count(name, word)
		}
		if strings.Contains(name, "lastresort") { // has a box for every character
			return -1
		}
		return count
	}
	files = slices.DeleteFunc(files, func(path string) bool { return oddity(path) < 0 })
	slices.SortStableFunc(files, func(a, b string) int { return oddity(a) - oddity(b) })
	return files
}

// glyphIn returns nil if the file is no font, or has no outline for r.
func glyphIn(path string, r rune) *glyph {
	const units = 1024
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer func() { _ = file.Close() }()
	collection, err := sfnt.ParseCollectionReaderAt(file)
	if err != nil {
		return nil
	}
	face, err := collection.Font(0)
	if err != nil {
		return nil
	}
	index, err := face.GlyphIndex(nil, r)
	if err != nil || index == 0 {
		return nil
	}
	advance, err := face.GlyphAdvance(nil, index, fixed.I(units), 0)
	if err != nil {
		return nil
	}
	segments, err := face.LoadGlyph(nil, index, fixed.I(units), nil)
	if err != nil {
		return nil
	}
	return &glyph{flattened(segments, 1.0/(64*units)), vg.Length(advance) / (64 * units)}
}

// flattened replaces curves by lines, and turns the outline so that y points up.
func flattened(segments sfnt.Segments, scale vg.Length) vg.Path {
	const steps = 6
	controls := map[sfnt.SegmentOp]int{sfnt.SegmentOpMoveTo: 1, sfnt.SegmentOpLineTo: 1, sfnt.SegmentOpQuadTo: 2, sfnt.SegmentOpCubeTo: 3}
	var path vg.Path
	var pen vg.Point
	for _, segment := range segments {
		curve := []vg.Point{pen}
		for _, p := range segment.Args[:controls[segment.Op]] {
			curve = append(curve, vg.Point{X: scale * vg.Length(p.X), Y: -scale * vg.Length(p.Y)})
		}
		pen = curve[len(curve)-1]
		if segment.Op == sfnt.SegmentOpMoveTo {
			path.Move(pen)
			continue
		}
		for step := 1; step < steps && len(curve) > 2; step++ {
			path.Line(onBezier(slices.Clone(curve), vg.Length(step)/steps))
		}
		path.Line(pen)
	}
	return path
}

// onBezier is de Casteljau's rule. It overwrites the points.
func onBezier(points []vg.Point, t vg.Length) vg.Point {
	for n := len(points) - 1; n > 0; n-- {
		for i := range n {
			points[i] = points[i].Scale(1 - t).Add(points[i+1].Scale(t))
		}
	}
	return points[0]
}
