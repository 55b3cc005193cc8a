// The edges of a picture, and of each label's letters. matplotlib gives a label's words in comments.
svg => {
  document.body.innerHTML = svg;
  const edges = part => {
    const box = part.getBoundingClientRect();
    return [box.left, box.top, box.right, box.bottom];
  };
  const labels = [...document.querySelectorAll("g[id^=text_]")].map(label => {
    label.querySelectorAll("g[id^=patch_]").forEach(backing => backing.remove());
    const comments = [...label.childNodes].filter(node => node.nodeType === Node.COMMENT_NODE);
    return [comments.map(node => node.data).join("").trim(), edges(label)];
  });
  return [edges(document.querySelector("svg")), labels.filter(([words]) => words)];
}
