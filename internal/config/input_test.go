package config

import (
	"strings"
	"testing"
)

func TestAStoredConfigKeepsItsRuleForFolders(t *testing.T) {
	for text, want := range map[string]string{
		"input: {files: [runs]}":                                              Runs,
		"input: {files: [runs]}\nmodel: {regularization: 0.1}":                Version1,
		"input: {files: [runs], folders: runs}\nmodel: {regularization: 0.1}": Runs,
	} {
		c, err := Parse([]byte(text), nil)
		must(t, err)
		c.Model.Regularization = Fixed(0.5)
		stored, err := Parse(c.YAML(), nil)
		must(t, err)
		if c.Input.Folders != want || stored.Input.Folders != want {
			t.Errorf("%q gives %s, and %s once stored; want %s", text, c.Input.Folders, stored.Input.Folders, want)
		}
	}
}

func TestImpossibleCellsAreRefused(t *testing.T) {
	for cell, want := range map[string]string{
		"[4, 4]": "has 2 numbers", "[4, 0, 4]": "above 0", "[4, 4, 4, 90, 90, 190]": "180",
		"[4, 4, 4, 120, 120, 120]": "flat", "[1, 0, 0, 0, 1, 0, 1, 1, 0]": "flat",
	} {
		_, err := Parse([]byte("input: {files: [a.xyz]}"), []string{"input.cell=" + cell})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %q", cell, err, want)
		}
	}
}
