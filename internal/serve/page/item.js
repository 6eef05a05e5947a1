// One item: why it orders what it does, its charts, what a change would do, and the planner's own order.
import {call, refresh, start, worded} from "./server.js";
import {button, byId, fill, itemLink, note, table} from "./parts.js";
import {drawChart} from "./chart.js";
import {namesIn} from "./plan.js";

const leastPeriodsAhead = 6; // enough to show what follows a delivery that comes at once
const leastLongestLeadTime = 8; // periods at the end of the slider, for an item with a short lead time
const forecastShare = 0.25; // the least length of the chart's forecast, as a share of the history
let name;
let planned; // the server's answer without a change
let shown; // the answer on the screen, with or without a change
let change = {}; // what the sliders ask for
let isAsking = false;

export async function showItem(wanted, list) {
	name = wanted;
	if (list) {
		drawSteps(list);
	}
	if (wanted !== planned?.closeUp.planned.item) {
		byId("item").hidden = true;
		fill("item-title", wanted);
	}
	const answer = await call("POST", "item", {item: wanted});
	if (wanted !== name) {
		return;
	}
	planned = answer;
	const item = planned.closeUp.planned;
	const about = [item.description, item.supplier].filter(Boolean).join(" · ");
	fill("item-title", name, " ", element("small", {}, about));
	byId("item").hidden = false;
	byId("overriding").hidden = !("order_now" in item);
	byId("stock").hidden = !("order_now" in item);
	byId("quantity").value = item.order_now ?? "";
	byId("restore").hidden = !planned.isOverridden;
	fill("override-note", planned.isOverridden ?
		`This is your own order. ${planned.doubt}` : "This is the plan's order.");
	drawKept();
	reset();
}

// drawSteps leads to the items beside this one in a view. A step replaces the address, so that Back leads to that view.
function drawSteps(list) {
	const names = namesIn(list);
	const place = names.indexOf(name);
	byId("back").href = `#${list}`;
	for (const [id, other] of [["previous", names[place - 1]], ["next", names[place + 1]]]) {
		byId(id).disabled = other === undefined;
		byId(id).onclick = () => location.replace(itemLink(other));
	}
}

// keep changes what the project keeps of the item, and plans again.
async function keep(changes) {
	await call("PUT", "kept", {item: name, kept: {...planned.kept, ...changes}});
	await start("plan", true);
}

function drawKept() {
	const {kept: {target, leadTime, demand, promotions = []}, period} = planned;
	const entry = (words, changes) => button(`${words} ✕`, () => keep(changes), {title: "Take this back"});
	fill("kept", target && entry(`service ${Number((100 * target).toFixed(2))}%`, {target: null}),
		leadTime !== undefined && entry(`lead time ${leadTime} ${period}s`, {leadTime: null}),
		demand !== undefined && entry(`${demand} a ${period}`, {demand: null}),
		promotions.map(one => entry(`${one.demand} from ${one.from} to ${one.to}`,
			{promotions: promotions.filter(other => other !== one)})));
	fill("demand-unit", `a ${period}`);
	fill("promotion-note", `All that you expect to sell in the ${period}s of these dates, the usual sales included.`);
	byId("demand-form").reset();
	byId("promotion-form").reset();
	byId("own-demand").placeholder = Number(planned.closeUp.coming[0].demand.toPrecision(3));
}

function reset() {
	const {target, planned: item} = planned.closeUp;
	change = {};
	byId("target").value = 100 * (target || item.expected.fill_rate);
	byId("lead").max = Math.max(leastLongestLeadTime, Math.ceil(3 * item.lead_time));
	byId("lead").step = planned.period === "day" ? 1 : 0.25;
	byId("lead").value = item.lead_time;
	draw(planned);
}

// ask keeps one request under way, and then asks for wherever the sliders have got to.
async function ask() {
	if (isAsking) {
		return;
	}
	isAsking = true;
	const asked = change;
	const answer = await call("POST", "item", {item: name, ...asked}).finally(() => isAsking = false);
	if (Object.keys(change).length === 0) {
		return; // the sliders were reset meanwhile
	}
	draw(answer);
	if (asked !== change) {
		await ask();
	}
}

function draw(answer) {
	shown = answer;
	const {closeUp, period, why, figures, effects} = answer;
	const item = closeUp.planned;
	const isChanged = answer !== planned;
	const rounded = figure => Number(figure.toFixed(2));
	fill("target-shown", closeUp.target ? `${rounded(100 * closeUp.target)}%` : "none");
	fill("lead-shown", `${rounded(item.lead_time)} ${period}${item.lead_time === 1 ? "" : "s"}`);
	fill("why", isChanged && element("b", {}, "What if: "), why);
	fill("sum", answer.sum && table(null, answer.sum.map(([words, figure], i, all) => [
		element("td", {}, words),
		element("td", {className: "number"}, i === all.length - 1 ? `= ${figure}` :
			figure.startsWith("-") ? `− ${figure.slice(1)}` : `${i > 0 ? "+ " : ""}${figure}`),
	])));
	fill("remarks", item.exceptions?.map(text => element("p", {className: "doubt"}, worded(text))),
		item.notes?.map(worded).map(note));
	fill("effects", effects && note(`What its drivers do to its demand: ${effects.join("; ")}.`));
	fill("figures", table(
		["", "planned", isChanged && "what if"].filter(text => text !== false)
			.map(text => element("th", {className: "number"}, text)),
		figures.map(([title, value], i) => [
			element("td", {}, title),
			element("td", {className: "number"}, planned.figures[i][1]),
			isChanged &&
				element("td", {className: `number ${value === planned.figures[i][1] ? "" : "changed"}`}, value),
		])));
	byId("reset").disabled = !isChanged;
	byId("keep").disabled = !isChanged;
	drawCharts();
}

function drawCharts() {
	const item = shown.closeUp.planned;
	const covered = Math.max(leastPeriodsAhead, Math.ceil(2 * item.forecast.periods));
	drawDemandChart(shown.closeUp, covered);
	if ("order_now" in item) {
		drawStockChart(shown.closeUp, covered);
	}
}

function drawDemandChart({past, coming}, covered) {
	const ahead = coming.slice(0, Math.max(covered, past.length * forecastShare));
	const forecast = valueOf => ahead.map((period, i) => [past.length + i, valueOf(period)]);
	const upper = forecast(({demand, sd}) => demand + sd);
	const lower = forecast(({demand, sd}) => Math.max(0, demand - sd));
	const undriven = "without_drivers" in ahead[0] ? forecast(period => period.without_drivers) : [];
	drawChart("demand-chart", [...past, ...ahead].map(({label}) => label), [
		{kind: "band", words: "± one standard deviation", points: [...upper, ...lower.reverse()]},
		{kind: "sales", words: `demand a ${shown.period}`, points: past.map(({demand}, i) => [i, demand])},
		{kind: "without", words: "without promotions and events", points: undriven},
		{kind: "forecast", words: "forecast", points: forecast(({demand}) => demand)},
	], past.length - 0.5);
}

function drawStockChart({coming, stock, planned: item}, covered) {
	const periods = coming.slice(0, covered);
	const line = points => points.filter(([time]) => time <= periods.length);
	const bars = deliveries => deliveries.filter(({at, quantity}) => at < periods.length && quantity > 0)
		.flatMap(({at, quantity}) => [[at, 0], [at, quantity], [at, null]]);
	const level = value => value === undefined ? [] : [[0, value], [periods.length, value]];
	drawChart("stock-chart", periods.map(({label}) => label), [
		{kind: "due", words: "open orders", points: bars(stock.deliveries)},
		{kind: "ordered", words: "today's order", points: bars([stock.order])},
		{kind: "top", words: "up to", points: level(item.order_up_to)},
		{kind: "level", words: "order at, counting what is on order", points: level(item.reorder_level)},
		{kind: "without", words: "without today's order", points: item.order_now > 0 ? line(stock.without) : []},
		{kind: "projected", words: "stock, if nothing is ordered later", points: line(stock.with)},
	]);
}

async function override(quantity) {
	await call("PUT", "override", {item: name, quantity});
	await refresh();
	await showItem(name);
}

byId("target").oninput = ({target}) => {
	change = {...change, target: Number((target.value / 100).toFixed(3))};
	return ask();
};
byId("lead").oninput = ({target}) => {
	change = {...change, leadTime: target.valueAsNumber};
	return ask();
};
byId("reset").onclick = reset;
byId("keep").onclick = () => keep(change);
byId("demand-form").onsubmit = event => {
	event.preventDefault();
	return keep({demand: byId("own-demand").valueAsNumber});
};
byId("promotion-form").onsubmit = event => {
	event.preventDefault();
	const [from, to, demand] = ["from", "to", "demand"].map(part => byId(`promotion-${part}`).value);
	return keep({promotions: [...planned.kept.promotions ?? [], {from, to, demand: Number(demand)}]});
};
byId("restore").onclick = () => override(null);
byId("override-form").onsubmit = event => {
	event.preventDefault();
	return override(byId("quantity").valueAsNumber);
};
addEventListener("resize", () => shown && byId("demand-chart").clientWidth > 0 && drawCharts());
