package config

import "testing"

func TestKeysThatAreLeftOutAreAutoUnlessTunedByHand(t *testing.T) {
	auto, released := Features{RadialScaling: AutoScaling}, Features{Cutoff: 4, Sigma: 0.3, ByElement: Fixed(false), Variety: Fixed(0.0)}
	open, fixed := Target{Name: "e"}, Target{Name: "e", Type: Number, Extensive: Fixed(false), Baseline: None}
	for _, test := range []struct {
		text             string
		sets             []string
		features         Features
		target           Target
		group, predictor string
	}{
		{"", nil, auto, open, Automatic, ""},
		{"soap: {n_max: 4, cutoff: auto}", nil, auto, open, Automatic, ""},
		{"soap: {sigma: 0.3}", nil, released, open, Automatic, ""},
		{"soap: {radial_scaling: none}", nil, released, open, Automatic, ""},
		{"soap: {sigma: 0.3, cutoff: auto}", nil, Features{Sigma: 0.3, ByElement: Fixed(false), Variety: Fixed(0.0)}, open, Automatic, ""},
		{"model: {regularization: 0.1}", nil, released, fixed, None, ThroughMap},
		{"model: {regularization: 0.1}", []string{"model.regularization=auto"}, auto, open, Automatic, ""},
		{"model: {regularization: 0.1, predictor: auto}", []string{"split.group=auto"}, released, fixed, Automatic, ""},
		{
			"model: {regularization: 0.1}", []string{"targets=[{name: e, type: auto, extensive: auto, baseline: auto}]"},
			released, open, None, ThroughMap,
		},
	} {
		c, err := Parse([]byte("input: {files: a.xyz}\ntargets: [e]\n"+test.text), test.sets)
		must(t, err)
		if c.Features() != test.features || c.Targets[0] != test.target || c.Split.Group != test.group || c.Model.Predictor != test.predictor {
			t.Errorf("%q with %v gives\n%s", test.text, test.sets, c.YAML())
		}
	}
}

func TestACommandThatFitsNothingKeepsOnlyAWrittenAuto(t *testing.T) {
	c, err := Parse([]byte("input: {files: a.xyz}\nsoap: {sigma: auto}"), nil)
	must(t, err)
	if got, want := c.WithoutFit().Features(), (Features{Cutoff: 4, ByElement: Fixed(false), Variety: Fixed(0.0)}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestChoicesLeaveTheConfigAsItIs(t *testing.T) {
	c, err := Parse([]byte("input: {files: a.xyz}\nmodel: {alpha: 0.25}"), nil)
	must(t, err)
	before := string(c.YAML())
	resolved := c.With(Choices{Gamma: Fixed(0.3), Features: &Features{Cutoff: 5, Sigma: 0.4, ByElement: Fixed(true)}})
	if string(c.YAML()) != before || resolved.Kernel.Gamma != Fixed(0.3) || resolved.SOAP.Cutoff != 5 || resolved.Model.Alpha != Fixed(0.25) {
		t.Errorf("the config is\n%s\nand with the choices\n%s", c.YAML(), resolved.YAML())
	}
}
