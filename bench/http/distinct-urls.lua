-- No URL twice: names, queries, unknown slugs and unknown paths. The argument tells the runs apart.
local patterns = { "/hello/%s", "/posts/post-number-3?q=%s", "/hello/x?%s=1", "/posts/%s", "/%s" }
local run, count = "", 0

function init(words)
  run = words[1]
end

function request()
  count = count + 1
  return wrk.format("GET", patterns[count % #patterns + 1]:format("u" .. run .. "n" .. count))
end
