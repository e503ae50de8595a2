---@param n integer
---@return integer
local function local_fib(n)
  if n < 2 then return n end
  return local_fib(n - 1) + local_fib(n - 2)
end
fib = local_fib

---@param limit integer
---@return integer
function sieve(limit)
  local composite, count = {}, 0
  for n = 1, limit do composite[n] = false end
  for n = 2, limit - 1 do
    if not composite[n] then
      count = count + 1
      for multiple = n * 2, limit - 1, n do composite[multiple] = true end
    end
  end
  return count
end

---@param steps integer
---@return integer
function orbits(steps)
  local x, count = 0.25, 0
  for _ = 1, steps do
    x = 3.9 * x * (1.0 - x)
    if x > 0.5 then count = count + 1 end
  end
  return count
end

---@param line { sku: string, price: integer, quantity: integer }
---@return integer
function total(line)
  return #line.sku + line.price * line.quantity
end

---@param add fun(a: integer, b: integer): integer
---@param count integer
---@return integer
function call_host(add, count)
  local sum = 0
  for n = 0, count - 1 do sum = add(sum, n) end
  return sum
end
