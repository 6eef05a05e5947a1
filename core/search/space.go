package search

import (
	"maps"
	"math"
	"slices"
)

// Settings are the values of a simulation's parameters, by name.
type Settings map[string]float64

// A Space turns an optimizer's points into valid settings.
type Space struct {
	Dimensions []Dimension
	Fixed      Settings
}

// A Dimension is an axis and the parameter that it sets.
type Dimension struct {
	Axis
	// Follows names a fixed parameter or an earlier dimension. The parameter is then the axis's value
	// plus Slope times that one, which straightens a valley or makes the axis a gap.
	Follows string
	Slope   float64
	// Least and Most bound the parameter itself, which differs from the axis if it Follows another.
	// If both are 0, nothing does.
	Least, Most float64
	// NotBelow names an earlier dimension that is lowered, where it has to be, to stay at or below this one.
	NotBelow string
}

func (d Dimension) offset(settings Settings) float64 {
	offset := d.Slope * settings[d.Follows]
	if d.Step > 0 && d.Slope != 1 {
		offset = math.Round(offset/d.Step) * d.Step
	}
	return offset
}

// Settings returns the settings at an allowed point.
func (s Space) Settings(point Point) Settings {
	settings := make(Settings, len(s.Fixed)+len(point))
	maps.Copy(settings, s.Fixed)
	for i, d := range s.Dimensions {
		value := roundDecimal(point[i]+d.offset(settings), d.Grain())
		if d.Least != 0 || d.Most != 0 {
			value = min(max(value, d.Least), d.Most)
		}
		settings[d.Name] = value
		if other, ok := settings[d.NotBelow]; ok && other > value {
			settings[d.NotBelow] = value
		}
	}
	return settings
}

// Point returns the allowed point that comes nearest to the settings.
func (s Space) Point(settings Settings) Point {
	point := make(Point, len(s.Dimensions))
	known := Settings{}
	maps.Copy(known, s.Fixed)
	for i, d := range s.Dimensions {
		point[i] = d.Snap(settings[d.Name] - d.offset(known))
		known[d.Name] = point[i] + d.offset(known)
	}
	return point
}

func (s Space) axes() []Axis {
	axes := make([]Axis, len(s.Dimensions))
	for i, d := range s.Dimensions {
		axes[i] = d.Axis
	}
	return axes
}

func (s Space) snap(point Point) Point {
	snapped := make(Point, len(point))
	for i, d := range s.Dimensions {
		snapped[i] = d.Snap(point[i])
	}
	return snapped
}

// moved returns the allowed point that lies a distance along one axis.
func (s Space) moved(point Point, axis int, distance float64) Point {
	moved := slices.Clone(point)
	moved[axis] = s.Dimensions[axis].Snap(point[axis] + distance)
	return moved
}
