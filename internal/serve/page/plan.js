// The result of a plan: today's orders with what needs a look, and the table of all items.
import {call, inTurn, refresh, state, worded} from "./server.js";
import {byId, fill, itemLink, note, saveAs, table} from "./parts.js";
import {drawCards} from "./cards.js";
import {orderTable} from "./placed.js";

const items = itemTable(byId("items"), itemLink);
const shownWarnings = 3;
let plan; // as it is drawn
let itemsVersion;

// namesIn returns the items of a view, in the order in which it has them.
export const namesIn = view =>
	view === "items" ? items.names() : plan?.cards.flatMap(({lines}) => lines.map(({item}) => item)) ?? [];

export async function showPlan() {
	await refresh();
	byId("no-plan").hidden = state.hasPlan || state.job.isRunning;
	byId("stale").hidden = !state.isPlanStale;
	byId("result").hidden = !state.hasPlan;
	byId("downloads").hidden = !state.hasPlan;
	if (state.hasPlan && plan?.version !== state.version) {
		await drawPlan();
	}
}

async function drawPlan() {
	const [fresh, orders] = await Promise.all([call("GET", "plan"), call("GET", "orders")]);
	plan = fresh;
	state.version = plan.version;
	const late = orders.filter(({standing}) => standing === "late");
	fill("plan-title", plan.day ? `Orders for ${plan.day}` : "The plan");
	const warnings = plan.warnings?.map(text => element("p", {className: "doubt"}, worded(text))) ?? [];
	const folded = warnings.splice(0, warnings.length - shownWarnings); // those on the dates come last, and stay in view
	fill("warnings", warnings, folded.length > 0 &&
		element("details", {}, element("summary", {}, `${folded.length} more about the files`), folded));
	fill("late", late.length > 0 && element("section", {}, element("h2", {}, "Late orders"), orderTable(late, "late"),
		note("One that your open orders do not list no longer counts, so its items may be ordered again below.")));
	drawCards(plan, drawPlan);
	byId("nothing").hidden = !plan.day || plan.cards.length > 0;
	byId("no-stock").hidden = Boolean(plan.day);
	fill("attention", plan.attention.map(section));
	fill("verdict", plan.verdict);
	fill("summary", plan.evidence.map(section), plan.curve && curve(plan.curve));
	fill("command", `${plan.command} --out plan.xlsx`);
	fill("copied");
}

export async function showItems() {
	await refresh();
	byId("no-items").hidden = state.hasPlan;
	byId("all-items").hidden = !state.hasPlan;
	if (state.hasPlan && itemsVersion !== state.version) {
		itemsVersion = state.version;
		const all = await call("GET", "items");
		all.rows.forEach(row => row.exceptions &&= worded(row.exceptions));
		items.show(all);
	}
}

// A download waits for the edits before it, and is of the version on the screen or not at all.
for (const link of byId("downloads").querySelectorAll("a")) {
	link.onclick = async event => {
		event.preventDefault();
		await inTurn(() => {});
		const response = await fetch(`${link.href}?version=${plan.version}`);
		if (!response.ok) {
			await drawPlan();
			throw new Error(await response.text());
		}
		saveAs(link.getAttribute("href"), await response.blob());
	};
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
		Text?.map(text => element("p", {}, worded(text))),
		Table && sectionTable(Table),
		Notes?.map(worded).map(note));
}

function sectionTable({Header, Rows}) {
	const alignment = column => column > 0 && Rows.every(row => /^([-+\d]|$)/.test(row[column])) ? "number" : "";
	const alignments = Rows[0]?.map((_, column) => alignment(column));
	const longestUnbroken = 24;
	// A list of transfers has the location and the product apart.
	const location = Header?.findIndex(name => ["to", "location", "from"].includes(name));
	const link = (cell, row) => element("a", {href: itemLink(location >= 0 ? `${row[location]} / ${cell}` : cell)}, cell);
	const content = (cell, column, row) => Header?.[column] === "item" ? link(cell, row) :
		!Header && column > 0 ? worded(cell) : cell;
	return table(
		Header?.map((name, column) => element("th", {className: alignment(column)}, name)),
		Rows.map(row => row.map((cell, column) =>
			element("td", {className: cell.length > longestUnbroken ? "prose" : alignments[column]}, content(cell, column, row)))));
}

byId("copy").onclick = async () => {
	getSelection().selectAllChildren(byId("command")); // ready to copy by hand, if the browser refuses
	await navigator.clipboard.writeText(byId("command").textContent);
	fill("copied", "Copied.");
};
