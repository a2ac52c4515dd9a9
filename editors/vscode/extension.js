const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = async () => {
  const command = vscode.workspace.getConfiguration("pylint-deps").get("path");
  client = new LanguageClient(
    "pylint-deps",
    { command, args: ["lsp"] },
    { documentSelector: [{ scheme: "file", pattern: "**/pyproject.toml" }] },
  );
  await client.start();
};

exports.deactivate = () => client?.stop();
