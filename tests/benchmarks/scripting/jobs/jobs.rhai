fn fib(n) {
    if n < 2 { n } else { fib(n - 1) + fib(n - 2) }
}

fn sieve(limit) {
    let composite = [];
    composite.pad(limit, false);
    let count = 0;
    for n in 2..limit {
        if composite[n] { continue; }
        count += 1;
        let multiple = n * 2;
        while multiple < limit {
            composite[multiple] = true;
            multiple += n;
        }
    }
    count
}

fn orbits(steps) {
    let x = 0.25;
    let count = 0;
    for step in 0..steps {
        x = 3.9 * x * (1.0 - x);
        if x > 0.5 { count += 1; }
    }
    count
}

fn total(line) {
    line.sku.len + line.price * line.quantity
}

fn call_host(count) {
    let sum = 0;
    for n in 0..count { sum = add(sum, n); }
    sum
}
