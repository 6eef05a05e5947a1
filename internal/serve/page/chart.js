// A chart of lines over periods, drawn at the width that it has, so that its text keeps its size.
import {byId, fill} from "./parts.js";

// In pixels.
const height = 230;
const margin = {top: 16, right: 8, bottom: 24, left: 48};
const labelSpacing = 120; // room for a date, and a gap

function shape(tag, attributes, ...children) {
	const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
	Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, value));
	made.append(...children);
	return made;
}

// ticks returns about five round values that span a range.
function ticks(low, high) {
	const rough = (high - low || 1) / 5;
	const power = 10 ** Math.floor(Math.log10(rough));
	const step = power * [1, 2, 5, 10].find(multiple => multiple * power >= rough);
	const first = Math.floor(low / step);
	return Array.from({length: Math.max(1, Math.ceil(high / step) - first) + 1}, (_, i) => (first + i) * step);
}

// drawChart takes a label for each period, and series of points [period, value]. A null value breaks the line. A
// series' kind is its class in the style sheet. If today is given, a line marks it.
export function drawChart(id, labels, allSeries, today) {
	const series = allSeries.filter(({points}) => points.length > 0);
	const points = series.flatMap(one => one.points);
	const most = valueOf => points.reduce((largest, point) => Math.max(largest, valueOf(point)), 0);
	const values = ticks(-most(([, value]) => -value), most(([, value]) => value));
	const lastPeriod = most(([period]) => period) || 1;
	const right = byId(id).clientWidth - margin.right;
	const bottom = height - margin.bottom;
	const x = period => margin.left + (right - margin.left) * period / lastPeriod;
	const y = value => bottom - (bottom - margin.top) * (value - values[0]) / (values.at(-1) - values[0]);
	const description = `Chart of ${series.map(({words}) => words).join(", ")}`;
	const svg = shape("svg", {width: "100%", height, role: "img", "aria-label": description});

	for (const value of values) {
		const text = value.toLocaleString("en", {notation: "compact", maximumSignificantDigits: 3});
		svg.append(
			shape("line", {class: value ? "grid" : "today", x1: margin.left, x2: right, y1: y(value), y2: y(value)}),
			shape("text", {x: margin.left - 8, y: y(value) + 4, "text-anchor": "end"}, text));
	}
	const stride = Math.ceil(lastPeriod * labelSpacing / (right - margin.left));
	for (let period = 0; period < labels.length && x(period) < right - labelSpacing / 4; period += stride) {
		svg.append(
			shape("line", {class: "today", x1: x(period), x2: x(period), y1: bottom, y2: bottom + 4}),
			shape("text", {x: x(period), y: height - 5, "text-anchor": "middle"}, labels[period]));
	}
	if (today !== undefined) {
		svg.append(
			shape("line", {class: "today", x1: x(today), x2: x(today), y1: margin.top, y2: bottom}),
			shape("text", {x: x(today), y: margin.top - 5, "text-anchor": "middle"}, "today"));
	}
	for (const {kind, points: own} of series) {
		// A stretch starts with a line of no length, so that a lone point shows as a dot.
		const steps = own.map(([period, value], i) => value === null ? "" :
			i === 0 || own[i - 1][1] === null ? `M${x(period)} ${y(value)}h0` : `L${x(period)} ${y(value)}`);
		svg.append(shape("path", {class: kind, d: steps.join("")}));
	}
	const legend = series.toReversed().map(({kind, words}) => element("span", {className: kind}, words));
	fill(id, svg, element("p", {className: "note legend"}, legend));
}
