// The form of a plan, drawn from the settings that the server declares.
import {draft, save, setFlag, settingOf, setup, start, titleOf} from "./server.js";
import {byId, field, fill, select} from "./parts.js";

// The form starts with a backtest where that leaves most of the history to plan from.
const usualHoldout = 8;
const leastPeriodsForHoldout = 4 * usualHoldout;
let period = "period";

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

// amount is a number with a choice of units, which may be those of several settings.
function amount(settings) {
	const {name: id, title, hint} = settings.at(-1);
	const units = settings.flatMap(unitsOf);
	const isGiven = ({name, suffix}) => draft.flags[name] && draft.flags[name].replace(/^[-+.\de]+/, "") === suffix;
	const given = units.find(isGiven) ?? units[0];
	const value = isGiven(given) ? parseFloat(draft.flags[given.name]) : "";
	const number = element("input", {id, type: "number", min: 0, step: "any", value});
	number.dataset.title = title;
	const unit = select(units.map(({words}) => words), given.words, {id: `${id}-unit`, ariaLabel: `${title}: unit`});
	const oninput = () => {
		const {name, suffix} = units[unit.selectedIndex];
		units.forEach(other => setFlag(other.name, ""));
		draft.flags[name] = number.value && number.value + suffix; // a field that was emptied gets no default again
		return save();
	};
	const control = element("span", {className: "amount", oninput}, number, units.length > 1 ? unit : given.words);
	return field(title, control, hint);
}

// plain is a list of a setting's choices or, if it has none, a line of text.
function plain({name, type, title, unit, chosen, hint, choices}) {
	const policies = setup.components.filter(({kind}) => kind === "policy").map(policy => policy.name);
	const offered = {switch: [["yes", chosen]], policies}[type] ?? choices;
	const onchange = event => {
		setFlag(name, event.target.value);
		setup.settings.filter(({unless}) => unless === name).forEach(other => setFlag(other.name, ""));
		drawFields();
		return save();
	};
	const value = draft.flags[name] ?? "";
	const properties = {id: name, onchange};
	return field(title,
		offered ? select([["", unit], ...offered], value, properties) : element("input", {value, ...properties}), hint);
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
	const shown = setup.settings.filter(({title, type, unless}) => title && type !== "table" && !draft.flags[unless]);
	const isAmount = ({type}) => ["number", "share", "duration"].includes(type);
	fill("fields", [...new Set(shown.map(({title}) => title))].map(title => {
		const settings = shown.filter(setting => setting.title === title);
		return isAmount(settings[0]) ? amount(settings) : plain(settings[0]);
	}));
}

// showPlanProblem says why there is no plan, and marks the fields that would mend that.
export function showPlanProblem(problem) {
	const answers = problem?.answers.filter(({setting}) => settingOf(setting)) ?? [];
	const ways = answers.map(({setting, value, when}) => {
		const unit = settingOf(setting).unit.replace("{period}", period);
		return element("li", {}, [`“${titleOf(setting)}”`, value, unit && `(${unit})`, when].filter(Boolean).join(" "));
	});
	fill("plan-problem", problem && element("div", {className: "problem"}, element("p", {}, problem.text),
		ways.length > 0 && element("ul", {}, ways)));
	const marked = [problem?.setting, ...answers.map(({setting}) => setting)].filter(Boolean).map(titleOf);
	for (const input of byId("fields").querySelectorAll("input")) {
		input.ariaInvalid = String(marked.includes(input.dataset.title));
	}
	if (problem) {
		byId("plan-problem").scrollIntoView({block: "nearest"});
	}
}

byId("form").onsubmit = event => {
	event.preventDefault();
	return start("plan");
};
