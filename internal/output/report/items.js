"use strict";

// element makes a DOM element. A child that is a string stays text, whatever it holds.
function element(tag, properties = {}, ...children) {
	const made = Object.assign(document.createElement(tag), properties);
	made.append(...children.flat(Infinity).filter(child => child || child === 0));
	return made;
}

// itemTable draws a table of a plan's items that sorts, searches and filters. Its show() takes a planview.ItemTable,
// and keeps the user's choices. If linkOf is given, it returns the address of an item.
function itemTable(parent, linkOf) {
	const rowsInPage = 50; // only one page is in the document, so the size of the plan hardly matters
	const collator = new Intl.Collator("en", {numeric: true});
	const search = element("input", {type: "search", placeholder: "Search", ariaLabel: "Search the items"});
	const supplier = element("select", {ariaLabel: "Supplier"});
	const tag = element("select", {ariaLabel: "Exception"});
	const head = element("tr");
	const body = element("tbody");
	const count = element("span", {role: "status"});
	const previous = element("button", {type: "button", onclick: () => turnTo(page - 1)}, "Previous");
	const next = element("button", {type: "button", onclick: () => turnTo(page + 1)}, "Next");
	const note = element("p", {className: "note"});
	const classOf = ({name, isFigure}) => isFigure ? "number" : name.replaceAll(" ", "-");
	let table;
	let sorted = [];
	let matching = [];
	let order = null;
	let page = 0;

	parent.classList.add("items");
	parent.append(
		note,
		element("div", {className: "filters", oninput: () => filter(0)}, search, supplier, tag),
		element("div", {className: "scroll", tabIndex: 0}, element("table", {}, element("thead", {}, head), body)),
		element("div", {className: "pages"}, count, previous, next),
	);

	function offer(select, all, values) {
		const chosen = select.value;
		const distinct = [...new Set(values)].filter(Boolean).sort(collator.compare);
		select.replaceChildren(new Option(all, ""), ...distinct.map(value => new Option(value, value)));
		select.value = distinct.includes(chosen) ? chosen : "";
		select.hidden = distinct.length === 0;
	}

	function sortBy(name, isFigure) {
		order = {name, descending: order?.name === name ? !order.descending : isFigure};
		sort();
		filter(0);
	}

	// Blank cells come last in either direction.
	function sort() {
		const column = table.columns.findIndex(({name}) => name === order?.name);
		const direction = order?.descending ? "descending" : "ascending";
		[...head.children].forEach((cell, i) => cell.ariaSort = i === column ? direction : null);
		sorted = table.rows;
		if (column < 0) {
			return;
		}
		const isFigure = table.columns[column].isFigure;
		const keyOf = isFigure ? cell => parseFloat(cell.replaceAll(",", "")) : cell => cell;
		const compare = isFigure ? (a, b) => a - b : collator.compare;
		const sign = order.descending ? -1 : 1;
		const keyed = sorted.filter(row => row.cells[column]).map(row => ({row, key: keyOf(row.cells[column])}));
		keyed.sort((a, b) => sign * compare(a.key, b.key));
		sorted = keyed.map(({row}) => row).concat(sorted.filter(row => !row.cells[column]));
	}

	function filter(firstPage) {
		const words = search.value.toLowerCase().split(/\s+/);
		matching = sorted.filter(row =>
			(!supplier.value || row.supplier === supplier.value) &&
			(!tag.value || row.tags?.includes(tag.value)) &&
			words.every(word => row.searched.includes(word)));
		turnTo(firstPage);
	}

	function turnTo(wanted) {
		const lastPage = Math.max(0, Math.ceil(matching.length / rowsInPage) - 1);
		page = Math.min(wanted, lastPage);
		const first = page * rowsInPage;
		const shown = matching.slice(first, first + rowsInPage);
		body.replaceChildren(...shown.map(rowOf));
		const [from, to, all] = [first + 1, first + shown.length, matching.length].map(n => n.toLocaleString("en"));
		count.textContent = shown.length ? `${from} to ${to} of ${all}` : "No item matches.";
		previous.disabled = page === 0;
		next.disabled = page === lastPage;
	}

	function rowOf(row) {
		const cells = row.cells.map((cell, i) =>
			element("td", {className: classOf(table.columns[i])}, cell));
		if (linkOf && !row.isSkipped) {
			cells[0].replaceChildren(element("a", {href: linkOf(row.cells[0])}, row.cells[0]));
		}
		const tags = (row.tags ?? []).map(name => element("span", {className: `tag ${name.split(" ")[0]}`}, name));
		const exceptions = row.exceptions && element("small", {}, row.exceptions);
		return element("tr", {}, cells, element("td", {className: "remarks"}, tags, exceptions));
	}

	function show(items) {
		table = items;
		for (const row of table.rows) {
			const texts = row.cells.filter((_, i) => !table.columns[i].isFigure);
			row.searched = [...texts, row.exceptions].join(" ").toLowerCase();
		}
		const headers = table.columns.map(({name, isFigure}) =>
			element("th", {scope: "col", className: classOf({name, isFigure})},
				element("button", {type: "button", onclick: () => sortBy(name, isFigure)}, name)));
		head.replaceChildren(...headers, element("th", {scope: "col"}, "remarks"));
		offer(supplier, "All suppliers", table.rows.map(row => row.supplier));
		offer(tag, "All items", table.rows.flatMap(row => row.tags ?? []));
		note.textContent = table.note;
		sort();
		filter(page);
	}

	return {show, names: () => matching.filter(row => !row.isSkipped).map(row => row.cells[0])};
}
