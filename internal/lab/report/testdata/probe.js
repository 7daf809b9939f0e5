// Goes into a page before its own scripts. It works the controls as a reader would,
// then leaves what it saw as JSON in the element "probe".
{
  const seen = { errors: [] };
  addEventListener("error", event => seen.errors.push(event.message));
  addEventListener("securitypolicyviolation", event => seen.errors.push("tried to load " + event.blockedURI));

  const one = selector => document.querySelector(selector);
  const texts = selector => [...document.querySelectorAll(selector)].map(element => element.textContent);
  const look = () => ({
    step: one("#slider").valueAsNumber,
    g: texts("#g b"),
    forbidden: texts("#g .forbidden span"),
    stale: texts("#view .stale"),
    inside: texts("#doing, #detector").join(": "),
    cursor: Number(one("#cursor").getAttribute("x1")),
  });
  const slide = step => {
    one("#slider").value = step;
    one("#slider").dispatchEvent(new Event("input"));
    return look();
  };
  const press = selector => {
    one(selector).click();
    return look();
  };

  const work = () => {
    seen.opened = look();
    seen.first = slide(0);
    seen.changed = press("#change");
    seen.before = press("#back");
    seen.stale = [];
    seen.insides = [];
    for (let step = 0; step <= seen.opened.step; step++) {
      seen.last = slide(step);
      seen.stale.push(...seen.last.stale);
      seen.insides.push(seen.last.inside);
    }
    seen.axis = texts("#diagram > text").filter(text => / m?s$/.test(text));
    seen.zoomed = press("#in");
    one("#axis").value = "time";
    one("#axis").dispatchEvent(new Event("change"));
    for (const control of document.querySelectorAll("#out, #legend input, #play")) control.click();
    seen.replayed = press("#play");
    if (/NaN|undefined|Infinity/.test(one("#run").innerHTML)) seen.errors.push("the drawing has a hole");
  };

  addEventListener("load", () => {
    try {
      if (one("#slider")) work();
    } catch (error) {
      seen.errors.push(String(error));
    }
    seen.texts = texts("h1, td, #g span, svg title");
    seen.planted = document.querySelectorAll("img, u").length;
    const probe = Object.assign(document.createElement("pre"), { id: "probe", textContent: JSON.stringify(seen) });
    document.body.replaceChildren(probe);
  });
}
