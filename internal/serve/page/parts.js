// The pieces that several views are built from. The function `element` comes from items.js.

export const byId = id => document.getElementById(id);

// fill replaces an element's content. If the keyboard was in it, it goes to the new control with the same id.
export function fill(id, ...children) {
	const focused = document.activeElement.id;
	byId(id).replaceChildren(...element("div", {}, children).childNodes);
	if (focused && document.activeElement.id !== focused) {
		byId(focused)?.focus({preventScroll: true});
	}
}

export const note = text => element("p", {className: "note"}, text);

export const button = (text, onclick, properties) => element("button", {type: "button", onclick, ...properties}, text);

export function field(title, control, hint) {
	return element("label", {className: "field"}, element("span", {}, title), control,
		hint && element("span", {className: "note"}, hint));
}

// select takes choices that are either values, or pairs of a value and its words.
export function select(choices, chosen, properties) {
	const pairs = choices.map(choice => Array.isArray(choice) ? choice : [choice, choice]);
	return element("select", properties,
		pairs.map(([value, words]) => new Option(words, value, false, value === chosen)));
}

export function saveAs(name, blob) {
	const link = element("a", {href: URL.createObjectURL(blob), download: name});
	link.click();
	setTimeout(() => URL.revokeObjectURL(link.href), 60_000); // by when the browser has it
}

export function fileButton(id, text, take, multiple = false) {
	const input = element("input", {type: "file", id: `${id}-file`, hidden: true, multiple});
	input.onchange = async () => {
		await take(...input.files).finally(() => input.value = ""); // so that the same file can be chosen again
	};
	return [button(text, () => input.click(), {id}), input];
}

export function table(header, rows) {
	return element("div", {className: "scroll", tabIndex: 0}, element("table", {},
		header && element("thead", {}, element("tr", {}, header)),
		element("tbody", {}, rows.map(cells => element("tr", {}, cells)))));
}

export const itemLink = name => `#item=${encodeURIComponent(name)}`;
