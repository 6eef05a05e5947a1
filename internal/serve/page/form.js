// The form of a plan, drawn from the settings that the server declares.
import {draft, save, setFlag, settingOf, setup, start, state, titleOf, worded} from "./server.js";
import {byId, field, fill, select} from "./parts.js";

// The form starts with a backtest where that leaves most of the history to plan from.
const usualHoldout = 8;
const leastPeriodsForHoldout = 4 * usualHoldout;
const usualHoldingRate = "25%";
const offered = new Set(); // the defaults that have been filled in, and that stay away once the user empties them
let period = "period";
let hasPrices = false;
// The settings that most buyers never need are behind a fold.
const everyday = [
	"review", "lead-time", "fill-rate", "overall-fill-rate", "holding-rate", "order-cost", "lost-sales", "backorder",
	"shortage", "holding",
];

// unitsOf returns the ways to give a setting as a number: their words, and what follows the number in the setting.
function unitsOf({name, type, unit}) {
	if (type !== "duration") {
		return [{name, suffix: type === "share" ? "%" : "", words: unit.replace("{period}", period)}];
	}
	const periods = {name, suffix: "", words: "periods of the history"};
	const times = ["days", "working days", "weeks", "months"]
		.map(words => ({name, suffix: ` ${words}`, words}))
		.sort((a, b) => (b.words === `${period}s`) - (a.words === `${period}s`));
	return period === "period" ? [periods, ...times] : [...times, periods];
}

const asPercent = share => Number((100 * share).toPrecision(10));

// amount is a number with a choice of units, which may be those of several settings.
function amount(settings) {
	const {name: id, title, hint} = settings.at(-1);
	const units = settings.flatMap(unitsOf);
	const suffixOf = name => draft.flags[name]?.replace(/^[-+.\de]+/, "");
	const isGiven = ({name, suffix}) => suffixOf(name) === suffix || suffix === "%" && suffixOf(name) === "";
	const given = units.find(isGiven) ?? units.find(({suffix}) => hasPrices || suffix !== "%") ?? units[0];
	const spelt = settings.find(({name}) => draft.flags[name]);
	if (spelt && !isGiven(given)) {
		return plain(spelt); // it was written in the terminal, in a way that has no unit here
	}
	const isFraction = given.suffix === "%" && suffixOf(given.name) === "" && draft.flags[given.name] <= 1;
	const value = !spelt ? "" : isFraction ? asPercent(draft.flags[given.name]) : parseFloat(draft.flags[given.name]);
	const placeholder = id === "review" ? "1" : "";
	const number = element("input", {id, type: "number", min: 0, step: "any", value, placeholder});
	number.dataset.title = title;
	const unit = select(units.map(({words}) => words), given.words, {id: `${id}-unit`, ariaLabel: `${title}: unit`});
	const oninput = () => {
		const {name, suffix} = units[unit.selectedIndex];
		units.forEach(other => setFlag(other.name, ""));
		setFlag(name, number.value && typed() + suffix);
		return save();
	};
	// Nobody wants a service of 0.95%, so a share below 1 is a fraction.
	const typed = () => units[unit.selectedIndex].suffix === "%" && number.valueAsNumber < 1 ?
		asPercent(number.value) : number.value;
	number.onchange = () => number.value = typed();
	const control = element("span", {className: "amount", oninput}, number, units.length > 1 ? unit : given.words);
	return field(title, control, hint);
}

// plain is a list of a setting's choices or, if it has none, a line of text.
function plain({name, type, title, unit, chosen, hint, choices}) {
	const policies = setup.components.filter(({kind}) => kind === "policy").map(policy => policy.name);
	const words = choices?.map(choice => [choice, choice === "zero" ? "has none" : choice]);
	const listed = {switch: [["true", chosen]], policies}[type] ?? words;
	const onchange = event => {
		setFlag(name, event.target.value);
		setup.settings.filter(({unless}) => unless === name).forEach(other => setFlag(other.name, ""));
		drawFields();
		return save();
	};
	const value = draft.flags[name] ?? "";
	const properties = {id: name, onchange};
	return field(title, listed ? select([["", unit], ...listed], value, properties) :
		element("input", {value, type: type === "date" ? type : "text", placeholder: unit, ...properties}), hint);
}

// drawForm takes the previews of the tables. Before a project's first plan, it fills in the defaults.
export function drawForm(previews) {
	const demand = previews.find(({kind}) => kind === "demand")?.account;
	period = demand?.period || "period";
	hasPrices = previews.some(({columns}) => columns.some(({role}) => role === "price"));
	const offer = (name, value, isWanted) => {
		if (isWanted && !state.hasPlanned && !offered.has(name)) {
			offered.add(name);
			setFlag(name, draft.flags[name] ?? value);
			save();
		}
	};
	offer("holdout", String(usualHoldout), demand?.periods >= leastPeriodsForHoldout);
	offer("holding-rate", usualHoldingRate, hasPrices && !draft.flags.holding);
	offer("review", "7 days", period === "day");
	drawFields();
}

function drawFields() {
	const shown = setup.settings.filter(({title, type, unless}) => title && type !== "table" && !draft.flags[unless]);
	const isAmount = ({type}) => ["number", "share", "duration"].includes(type);
	const fields = chosen => [...new Set(chosen.map(({title}) => title))].map(title => {
		const settings = shown.filter(setting => setting.title === title);
		return isAmount(settings[0]) ? amount(settings) : plain(settings[0]);
	});
	fill("fields", fields(everyday.flatMap(wanted => shown.filter(({name}) => name === wanted))));
	fill("other-fields", fields(shown.filter(({name}) => !everyday.includes(name))));
}

// showPlanProblem says why there is no plan, and marks the fields that would mend that.
export function showPlanProblem(problem) {
	const answers = problem?.answers.filter(({setting}) => settingOf(setting)) ?? [];
	const ways = answers.map(({setting, value, when}) => {
		const unit = settingOf(setting).unit.replace("{period}", period);
		return element("li", {}, [`“${titleOf(setting)}”`, value, unit && `(${unit})`, when].filter(Boolean).join(" "));
	});
	fill("plan-problem", problem && element("div", {className: "problem"}, element("p", {}, worded(problem.text)),
		ways.length > 0 && element("ul", {}, ways)));
	const marked = [problem?.setting, ...answers.map(({setting}) => setting)].filter(Boolean).map(titleOf);
	for (const input of byId("form").querySelectorAll("input")) {
		input.ariaInvalid = String(marked.includes(input.dataset.title));
	}
	byId("more-fields").open ||= Boolean(byId("more-fields").querySelector("[aria-invalid=true]"));
	if (problem) {
		byId("plan-problem").scrollIntoView({block: "nearest"});
	}
}

byId("form").onsubmit = event => {
	event.preventDefault();
	return start("plan");
};
