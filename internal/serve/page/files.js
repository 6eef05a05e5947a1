// The files: adding them, their first rows, and the answers to the readers' questions.
import {call, draft, refresh, save, setFlag, settingOf, setup, start, titleOf, upload, worded} from "./server.js";
import {button, byId, field, fileButton, fill, note, select, table} from "./parts.js";
import {drawForm} from "./form.js";

const kinds = setup.settings.filter(({type}) => type === "table");
const options = setup.settings.filter(({title}) => !title); // those of the readers
const freeKinds = () => kinds.filter(({name}) => !draft.flags[name]);
const entriesOf = (flag, separator = "\n") => draft.flags[flag]?.split(separator) ?? [];
let reading; // the controller of the one that is under way

export const cancelReading = () => reading?.abort();

// whileReading runs some work that Cancel, or a later reading, stops.
async function whileReading(work) {
	cancelReading();
	const own = new AbortController();
	reading = own;
	byId("tables").ariaBusy = "true";
	byId("reading").hidden = false;
	try {
		return await work(own.signal);
	} finally {
		if (reading === own) {
			byId("tables").ariaBusy = null;
			byId("reading").hidden = true;
		}
	}
}

let adding = Promise.resolve(); // files that are on their way in, which a later drop or reading waits for
const afterAdding = work => adding.catch(() => {}).then(() => whileReading(work));

export const readFiles = () => afterAdding(read);

async function read(signal) {
	await save();
	const previews = await call("POST", "read", undefined, signal);
	byId("plan-now").hidden = previews.length === 0;
	byId("sample-offer").hidden = previews.length > 0;
	byId("clear").hidden = previews.length === 0;
	byId("more").hidden = previews.length === 0;
	fill("add", freeKinds().map(({name, title}) =>
		fileButton(`add-${name}`, `+ ${title}`, (...files) => add(files, name), true)));
	fill("tables", previews.map(card));
	fill("options", options.filter(option => !option.repeats).map(optionField));
	drawForm(previews);
}

// add uploads files as one kind of table or, without one, as whatever the server finds in them.
const add = (files, kind) => adding = afterAdding(async signal => {
	await save();
	const names = [];
	for (const file of files) {
		names.push(await upload(file, signal));
	}
	const told = await call("POST", "add", {kind, names}, signal);
	fill("told", told?.map(text => element("li", {}, text)));
	await refresh();
	await read(signal);
});

fill("choose", fileButton("add-any", "Choose files", (...files) => add(files), true));

// sheets returns the sheet of each kind of table, which the setting has as "kind=name,kind=name".
const sheets = () => Object.fromEntries(entriesOf("sheet", ",").map(entry => entry.split(/=(.*)/, 2))
	.filter(entry => entry.length === 2));

function setSheets(changes) {
	const entries = Object.entries({...sheets(), ...changes}).filter(([, name]) => name);
	setFlag("sheet", entries.map(entry => entry.join("=")).join(","));
}

// changeKind swaps the files of two kinds, or removes the file if no other kind is given. It drops the meanings of
// columns and the filters of both kinds, since they were chosen for the old files.
function changeKind(flag, other) {
	const name = draft.flags[flag];
	setFlag(flag, draft.flags[other]);
	if (other) {
		setFlag(other, name);
	}
	if (sheets()[flag] || sheets()[other]) {
		setSheets({[flag]: sheets()[other], ...other && {[other]: sheets()[flag]}});
	}
	fill("told");
	for (const option of ["column", "where", "query"]) {
		setFlag(option, entriesOf(option).filter(entry => ![flag, other].includes(entry.split(":")[0])).join("\n"));
	}
	if (freeKinds().length === kinds.length) {
		options.forEach(option => setFlag(option.name, ""));
	}
	return readFiles();
}

function card(preview) {
	const {kind, columns, problem} = preview;
	const files = entriesOf(kind);
	const unshown = preview.width - columns.length;
	const header = columns.map((column, i) => element("th", {}, meaningList(preview, column, i), column.name));
	const rows = (columns[0]?.cells ?? []).map((_, row) => columns.map(column => element("td", {}, column.cells[row])));
	return element("section", {id: `table-${kind}`},
		element("div", {className: "title"},
			element("h2", {}, files.at(-1), files.length > 1 && element("small", {}, ` and ${files.length - 1} before it`)),
			element("div", {className: "row"},
				preview.sheets && select(preview.sheets, sheets()[kind], {
					id: `sheet-${kind}`, ariaLabel: "Sheet", onchange: event => answer("sheet", event.target.value, kind),
				}),
				select(kinds.map(({name, title}) => [name, title]), kind, {
					id: `kind-${kind}`, ariaLabel: "What the file holds",
					onchange: event => changeKind(kind, event.target.value),
				}),
				button("Remove", () => changeKind(kind), {id: `remove-${kind}`}))),
		files.length > 1 && element("div", {className: "row"}, files.map(name => takeBack(kind, name, name))),
		problem && question(problem, "problem", preview),
		preview.doubts.map(doubt => question(doubt, "doubt", preview)),
		preview.lines?.map(worded).map(note),
		columns.length > 0 && [table(header, rows), filterRow(preview)],
		unshown > 0 && note(`${unshown} columns in the middle are not shown.`),
		givenEntries(kind));
}

function meaningList(preview, column, place) {
	const ignored = entriesOf("ignore-columns", ",").includes(column.key);
	const given = meaningsGiven(preview.kind).find(({keys}) => keys.includes(column.key))?.meaning;
	const found = column.role || (preview.account ? "not used" : "as found");
	const choices = [["", given || ignored ? "(as found)" : found], "ignore", ...preview.meanings];
	return select(choices, ignored ? "ignore" : given ?? "", {
		id: `meaning-${preview.kind}-${place}`, className: column.role ? "used" : "",
		ariaLabel: `What the column ${column.name} holds`,
		onchange: event => setMeaning(preview.kind, column.key, event.target.value),
	});
}

// meaningsGiven takes apart a kind's entries of --column, which read "kind:meaning=key,key".
function meaningsGiven(kind) {
	return entriesOf("column").filter(entry => entry.startsWith(`${kind}:`)).map(entry => {
		const [meaning, keys = ""] = entry.slice(kind.length + 1).split("=");
		return {meaning, keys: keys.split(",")};
	});
}

function setMeaning(kind, key, meaning) {
	const keysOf = new Map(meaningsGiven(kind).map(given => [given.meaning, given.keys.filter(k => k !== key)]));
	const ignored = entriesOf("ignore-columns", ",").filter(other => other !== key);
	if (meaning === "ignore") {
		ignored.push(key);
	} else if (meaning) {
		const mayBeSeveral = meaning === "item" || meaning === "date";
		keysOf.set(meaning, [...(mayBeSeveral && keysOf.get(meaning) || []), key]);
	}
	const own = [...keysOf].filter(([, keys]) => keys.length).map(([name, keys]) => `${kind}:${name}=${keys}`);
	setFlag("column", [...entriesOf("column").filter(entry => !entry.startsWith(`${kind}:`)), ...own].join("\n"));
	setFlag("ignore-columns", ignored.join(","));
	return readFiles();
}

function filterRow({kind, columns}) {
	const values = element("datalist", {id: `values-${kind}`});
	const suggest = () =>
		values.replaceChildren(...(columns[column.selectedIndex].values ?? []).map(text => new Option(text)));
	const column = select(columns.map(({key, name}) => [key, name]), "", {ariaLabel: "Column", onchange: suggest});
	const tests = [["=", "is"], ["!=", "is not"], [">", "is above"], ["<", "is below"]];
	const test = select(tests, "=", {ariaLabel: "Test"});
	const value = element("input", {id: `filter-${kind}`, ariaLabel: "Value", size: 10});
	value.setAttribute("list", values.id);
	suggest();
	const onsubmit = event => {
		event.preventDefault();
		return answer("where", `${kind}:${column.value}${test.value}${value.value}`);
	};
	return element("form", {className: "row", onsubmit},
		element("span", {}, "Only rows where"), column, test, value, values, element("button", {}, "Filter"));
}

// givenEntries shows the query, filters and meanings that hold for a kind of table, each with a way to take it back.
function givenEntries(kind) {
	const isForAll = entry => !kinds.some(({name}) => entry.startsWith(`${name}:`));
	const given = flag => entriesOf(flag).filter(entry =>
		entry.startsWith(`${kind}:`) || isForAll(entry) && (flag !== "query" || kind === "demand"));
	return element("div", {className: "row"}, ["query", "where", "column"].map(flag => given(flag).map(entry =>
		takeBack(flag, entry, flag === "query" ? entry.replace(`${kind}:`, "") : inWords(entry)))));
}

const takeBack = (flag, entry, words) => button(`${words} ✕`, () => {
	setFlag(flag, entriesOf(flag).filter(other => other !== entry).join("\n"));
	return readFiles();
}, {title: "Take this back"});

// inWords writes a condition or a meaning, such as "stock:type!=transfer", without its signs.
function inWords(entry) {
	const signs = {"!=": "is not", ">=": "is at least", "<=": "is at most", "=": "is", ">": "is above", "<": "is below"};
	const prefix = kinds.map(({name}) => `${name}:`).find(prefix => entry.startsWith(prefix)) ?? "";
	return entry.slice(prefix.length).replace(/!=|>=|<=|[=<>]/, sign => ` ${signs[sign]} `);
}

function answer(flag, value, kind) {
	if (flag === "sheet") {
		setSheets({[kind]: value});
	} else if (settingOf(flag).repeats) {
		setFlag(flag, [...entriesOf(flag), value].join("\n"));
	} else if (settingOf(flag).gathers) {
		setFlag(flag, [...entriesOf(flag, ","), value].join(","));
	} else {
		setFlag(flag, value);
	}
	return readFiles();
}

// question shows a reader's doubt, with a control for each of its answers.
function question({text, answers}, className, preview) {
	const offered = answers.filter(({setting}) => options.includes(settingOf(setting)));
	return element("div", {className, role: className === "problem" ? "alert" : null}, element("p", {}, worded(text)),
		offered.map(one => element("div", {className: "row"},
			titleOf(one.setting), answerControls(one, preview), one.when && element("span", {}, one.when))));
}

function answerControls({setting, change, value = "", choices, example = ""}, {columns, kind}) {
	const words = {dmy: "day first", mdy: "month first", ymd: "year first"};
	const keyword = choice => button(words[choice] ?? choice, () => answer(setting, choice));
	const keywords = settingOf(setting).choices;
	if (change === "clear") {
		return button("Leave it out", () => {
			setFlag(setting, "");
			return readFiles();
		});
	}
	if (keywords) {
		return (change === "set" ? [value] : choices ?? keywords).map(keyword);
	}
	if (change === "set") {
		const words = setting === "query" ? value : inWords(value);
		return button(words, () => answer(setting, value, kind), {name: setting});
	}
	const settled = change === "supply" ? value : "";
	const headers = columns.map(({key, name}) => [key, name]);
	const namesColumn = setting.endsWith("-column") || settled;
	const offered = change === "supply" && (choices ?? (namesColumn && headers.length > 0 && headers));
	const control = offered ? select(offered) :
		element("input", {value: value.slice(settled.length), placeholder: example.slice(settled.length)});
	control.name = setting;
	control.ariaLabel = titleOf(setting);
	const use = () => control.value && answer(setting, settled + control.value, kind);
	return [inWords(settled), control, button("Use this", use)];
}

function optionField({name, choices, help}) {
	const value = draft.flags[name] ?? "";
	const control = choices ? select([["", "as found"], ...choices], value) : element("input", {value});
	control.id = `option-${name}`;
	control.onchange = () => {
		setFlag(name, control.value);
		return readFiles();
	};
	return field(titleOf(name), control, help.replaceAll("`", "").replace(/[,;] (as in|or one a kind) .*/, ""));
}

// A file may be dropped anywhere. Left to itself, the browser would leave the page to show it.
addEventListener("dragover", event => {
	event.preventDefault();
	byId("drop").classList.add("over");
});
addEventListener("dragleave", () => byId("drop").classList.remove("over"));
addEventListener("drop", async event => {
	byId("drop").classList.remove("over");
	if (event.dataTransfer.files.length > 0) {
		event.preventDefault();
		location.hash = "#files";
		await add([...event.dataTransfer.files]);
	}
});

byId("sample").onclick = async () => {
	draft.flags = await call("POST", "sample");
	await readFiles();
	await start("plan");
};

byId("clear").firstChild.onclick = () => {
	draft.flags = {};
	fill("told");
	return readFiles();
};
