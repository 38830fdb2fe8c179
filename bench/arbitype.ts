// A package can import itself by name only from under its own package.json, and real-bugs/ has another.
export * from "arbitype";
