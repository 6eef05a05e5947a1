// The form of a plan. Each field sets a flag of `restock plan`.
import {draft, save, setFlag, setup, start} from "./server.js";
import {byId, field, fill, select} from "./parts.js";

// The form starts with a backtest where that leaves most of the history to plan from.
const usualHoldout = 8;
const leastPeriodsForHoldout = 4 * usualHoldout;
let period = "period";

// amount is a number with a unit. Each unit has words, the flag that it sets, and what follows the number there.
function amount(id, title, units, hint) {
	const isGiven = ({flag, suffix = ""}) =>
		draft.flags[flag] && draft.flags[flag].replace(/^[-+.\de]+/, "") === suffix;
	const given = units.find(isGiven) ?? units[0];
	const value = isGiven(given) ? parseFloat(draft.flags[given.flag]) : "";
	const number = element("input", {id, type: "number", min: 0, step: "any", value});
	const unit = select(units.map(({words}) => words), given.words, {id: `${id}-unit`, ariaLabel: `${title}: unit`});
	const oninput = () => {
		const {flag, suffix = ""} = units[unit.selectedIndex];
		units.forEach(other => setFlag(other.flag, ""));
		draft.flags[flag] = number.value && number.value + suffix; // a field that was emptied gets no default again
		return save();
	};
	const control = element("span", {className: "amount", oninput}, number, units.length > 1 ? unit : given.words);
	return field(title, control, hint);
}

function choice(flag, title, choices, onchosen) {
	const onchange = event => {
		setFlag(flag, event.target.value);
		onchosen?.();
		return save();
	};
	return field(title, select(choices, draft.flags[flag] ?? "", {id: flag, onchange}));
}

// drawForm takes the account of the demand, if that has been read.
export function drawForm(demand) {
	period = demand?.period || "period";
	if (demand?.periods >= leastPeriodsForHoldout && !("holdout" in draft.flags)) {
		setFlag("holdout", String(usualHoldout));
		save();
	}
	drawFields();
}

function drawFields() {
	const timeUnits = ["days", "working days", "weeks", "months"]
		.map(words => ({flag: "lead-time", suffix: ` ${words}`, words}))
		.sort((a, b) => (b.words === `${period}s`) - (a.words === `${period}s`));
	const periods = {flag: "lead-time", words: "periods of the history"};
	const shortage = draft.flags["lost-sales"] ? [{flag: "shortage", words: "for each unit of sales lost"}] : [
		{flag: "backorder", words: `a unit, a ${period} late`},
		{flag: "shortage", words: "a unit late, once"},
	];
	const policies = setup.components.filter(({kind}) => kind === "policy").map(({name}) => name);
	fill("fields",
		amount("lead-time", "Lead time", period === "period" ? [periods, ...timeUnits] : [...timeUnits, periods]),
		amount("holding", "Holding stock costs", [
			{flag: "holding-rate", suffix: "%", words: "% of its price a year"},
			{flag: "holding", words: `a unit, a ${period}`},
		]),
		amount("order-cost", "Placing an order costs", [{flag: "order-cost", words: "for each item ordered"}]),
		amount("fill-rate", "Service wanted", [{flag: "fill-rate", suffix: "%", words: "% of demand served at once"}]),
		choice("lost-sales", "When stock runs out", [["", "customers wait (backorders)"], ["yes", "the sale is lost"]],
			() => {
				setFlag("backorder", "");
				drawFields();
			}),
		amount("shortage", "Running out costs", shortage, "Give this, the service wanted, or both."),
		amount("holdout", "Test the plan on the last", [{flag: "holdout", words: `${period}s; 0 for no test`}]),
		choice("policy", "Policy", [["", "levels that follow the forecast"], ...policies]));
}

// inWords puts the page's own names in place of the flags that a message of the command line speaks of.
export function inWords(text) {
	const names = {
		"lead-time": "Lead time", holding: "Holding stock costs", "holding-rate": "% of its price a year",
		"order-cost": "Placing an order costs", "fill-rate": "Service wanted", backorder: "Running out costs",
		shortage: "Running out costs", holdout: "Test the plan", policy: "Policy",
		...Object.fromEntries(setup.kinds.map(({flag, title}) => [flag, title])),
	};
	return text.replace("The file of --out", "The workbook").replace(/\nA --scenario .*/, "")
		.replace(/--([a-z-]+)(?: (?:[A-Z]+\b|0\.\d+))?/g, (whole, flag) => names[flag] ? `“${names[flag]}”` : whole);
}

export function showPlanProblem(problem) {
	fill("plan-problem", problem && element("div", {className: "problem"}, element("p", {}, inWords(problem.text))));
	for (const input of byId("fields").querySelectorAll("input")) {
		input.ariaInvalid = String(problem?.mends.some(({flag}) => flag === input.id) ?? false);
	}
	if (problem) {
		byId("plan-problem").scrollIntoView({block: "nearest"});
	}
}

byId("form").onsubmit = event => {
	event.preventDefault();
	return start("plan");
};
