// The result of a plan.
import {call, refresh, state} from "./server.js";
import {byId, fill, itemLink, note, table} from "./parts.js";

const items = itemTable(byId("items"), itemLink);
let isDrawn = false;

export function forgetPlan() {
	isDrawn = false;
}

export async function showPlan() {
	await refresh();
	byId("no-plan").hidden = state.hasPlan;
	byId("stale").hidden = !state.isPlanStale;
	if (!state.hasPlan || isDrawn) {
		return;
	}
	const plan = await call("GET", "plan");
	const warnings = plan.warnings?.map(text => element("p", {className: "doubt"}, text));
	fill("plan-title", `The plan for ${plan.demand}`);
	fill("summary", plan.sections.map(section), plan.curve && curve(plan.curve), warnings?.length > 0 &&
		element("section", {}, element("h2", {}, "Warnings"), warnings));
	fill("command", `${plan.command} --out plan.xlsx`);
	fill("copied");
	items.show(plan.items);
	byId("no-stock").hidden = plan.hasStock;
	byId("result").hidden = false;
	byId("downloads").hidden = false;
	isDrawn = true;
}

// curve shows the report's own chart. Its address is new each time, so that no earlier plan's picture stays.
function curve({Title, Caption, Legend}) {
	const keys = Legend.map(({Mark, Text}) => `${Mark} ${Text}`).join("   ");
	return element("section", {}, element("h2", {}, Title),
		element("img", {className: "curve", src: `/curve.svg?${Date.now()}`, alt: Title}), note(`${keys}. ${Caption}`));
}

// section draws a render.Section.
function section({Heading, Text, Table, Notes}) {
	return element("section", {}, element("h2", {}, Heading),
		Text?.map(text => element("p", {}, text)),
		Table && sectionTable(Table),
		Notes?.map(note));
}

function sectionTable({Header, Rows}) {
	const alignment = column => column > 0 && Rows.every(row => /^([-+\d]|$)/.test(row[column])) ? "number" : "";
	const content = (cell, column) => Header?.[column] === "item" ? element("a", {href: itemLink(cell)}, cell) : cell;
	return table(
		Header?.map((name, column) => element("th", {className: alignment(column)}, name)),
		Rows.map(row => row.map((cell, column) =>
			element("td", {className: alignment(column)}, content(cell, column)))));
}

byId("to-items").onclick = () => {
	byId("all-items").scrollIntoView();
	byId("all-items").focus();
};

byId("copy").onclick = async () => {
	getSelection().selectAllChildren(byId("command")); // ready to copy by hand, if the browser refuses
	await navigator.clipboard.writeText(byId("command").textContent);
	fill("copied", "Copied.");
};
