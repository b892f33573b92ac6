// An ESLint rule on comments. A reader who hovers over a name sees its comment alone, so the comment must name its subject.
const WITHOUT_SUBJECT = /^\*[\s*]*(Of|It|Its|They|Their|Those)\b/;

function create(context) {
  const check = () => {
    for (const { type, value, loc } of context.sourceCode.getAllComments())
      if (type === "Block" && WITHOUT_SUBJECT.test(value))
        context.report({ loc, message: "Start this comment by naming what it is about." });
  };
  return { Program: check };
}

export const namedSubject = { meta: { type: "suggestion", schema: [] }, create };
