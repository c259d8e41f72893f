# The full image has the compiler that SQLite's addon needs when no prebuilt one can be fetched.
FROM node:24-bookworm AS dependencies
WORKDIR /source
COPY package.json package-lock.json ./
RUN npm ci --omit=dev --ignore-scripts && npm rebuild better-sqlite3

FROM node:24-bookworm AS build
WORKDIR /source
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build && chmod +x dist/adapters/cli/main.js

FROM node:24-bookworm-slim
WORKDIR /opt/gatehouse
COPY --from=dependencies /source/node_modules node_modules
COPY --from=build /source/package.json ./
COPY --from=build /source/adapters/http/assets adapters/http/assets
COPY --from=build /source/adapters/policy/apollo.policy.json adapters/policy/
COPY --from=build /source/dist dist
RUN mkdir bin && ln -s ../dist/adapters/cli/main.js bin/gatehouse
ENV PATH=/opt/gatehouse/bin:$PATH NODE_ENV=production GATEHOUSE_HOST=0.0.0.0

# The default store is data/gatehouse.db in this folder. GATEHOUSE_STORE stays unset, or GATEHOUSE_STORE_FILE would clash.
WORKDIR /var/lib/gatehouse
RUN chown 1000:1000 . && chmod 700 .
VOLUME /var/lib/gatehouse
# The base image's user `node`, by number, so that an orchestrator can tell that it is not root.
USER 1000:1000

EXPOSE 8070
HEALTHCHECK --interval=10s --timeout=8s --start-period=30s \
  CMD ["node", "-e", "fetch('http://127.0.0.1:' + (process.env.GATEHOUSE_PORT || 8070) + '/ready').then((answer) => process.exit(answer.ok ? 0 : 1), () => process.exit(1))"]
# No shell and no npm in between, so that SIGTERM reaches the server.
ENTRYPOINT ["gatehouse"]
CMD ["serve"]
