-- Sends the requests of a file in a loop, and counts the answers by kind.
-- The file is NUL-separated: the number of kinds; each kind's status and text; each request's kind and bytes.
local requests, kindOf, position = {}, {}, 0
local kinds, threads = {}, {}
sent, received, unknown = {}, {}, 0

function setup(thread)
  table.insert(threads, thread)
end

function init(args)
  local field = assert(io.open(args[1], "rb")):read("*a"):gmatch("(%Z*)%z")
  for kind = 1, tonumber(field()) do
    kinds[kind] = { status = tonumber(field()), text = field() }
    sent[kind], received[kind] = 0, 0
  end
  for kind in field do
    table.insert(kindOf, tonumber(kind))
    table.insert(requests, field())
  end
  position = tonumber(args[2]) % #requests
end

function request()
  position = position % #requests + 1
  sent[kindOf[position]] = sent[kindOf[position]] + 1
  return requests[position]
end

function response(status, headers, body)
  local text = headers["location"] or body
  for kind, expected in ipairs(kinds) do
    if status == expected.status and text:find(expected.text, 1, true) then
      received[kind] = received[kind] + 1
      return
    end
  end
  unknown = unknown + 1
  example = status .. " " .. text:sub(1, 300)
end

function done(summary, latency)
  local thread, errors = threads[1], summary.errors
  if thread:get("example") then io.stderr:write("Unexpected answer: ", thread:get("example"), "\n") end
  io.write(string.format(
    'RESULT {"seconds":%f,"p99Ms":%f,"failed":%d,"sent":[%s],"received":[%s]}\n',
    summary.duration / 1e6,
    latency:percentile(99) / 1e3,
    thread:get("unknown") + errors.connect + errors.read + errors.write + errors.timeout,
    table.concat(thread:get("sent"), ","),
    table.concat(thread:get("received"), ",")
  ))
end
