PYTHON ?= python3
CODE_SERVER_VERSION := 4.100.3
CODE_SERVER ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/atn-toolchain/code-server-$(CODE_SERVER_VERSION)
export PYTHON CODE_SERVER

BIN := node_modules/.bin
INSTALLED := node_modules/.installed

.PHONY: vsix lint test screenshot test-build code-server

vsix: $(INSTALLED)
	"$(PYTHON)" scripts/bundle_server.py
	node scripts/build.mjs
	$(BIN)/vsce package --no-dependencies --allow-missing-repository --skip-license --out atn.vsix

lint: $(INSTALLED)
	$(BIN)/tsc --project .
	$(BIN)/tsc --project webview
	$(BIN)/tsc --project test
	$(BIN)/eslint --max-warnings 0 src webview test
	$(BIN)/prettier --check --log-level warn src webview test scripts/*.mjs

test: vsix test-build code-server
	node --enable-source-maps --test --test-concurrency=1 --test-reporter=spec test-output/js/*.test.js

screenshot: vsix test-build code-server
	node test-output/js/screenshot.js ../docs/images/vscode.png

test-build: $(INSTALLED)
	node scripts/build.mjs tests

code-server:
	scripts/install-code-server.sh $(CODE_SERVER_VERSION) "$(CODE_SERVER)"

$(INSTALLED): package-lock.json
	npm ci
	touch $@
