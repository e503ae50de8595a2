//! Breaks one long line of generated Scheme into lines that a person can read.

const WIDTH: usize = 100;

/// No string or character in `form` may hold a parenthesis or a space.
pub fn indented(form: &str) -> String {
    let mut out = String::new();
    lay_out(form, 0, &mut out);
    out
}

fn lay_out(form: &str, column: usize, out: &mut String) {
    let open = form.find('(').filter(|_| column + form.len() > WIDTH);
    let Some(open) = open else { return out.push_str(form) };
    out.push_str(&form[..=open]);
    let items = items(&form[open + 1..form.len() - 1]);
    let has_keyword = items.first().is_some_and(|first| !first.contains('('));
    let margin = column + open + 1 + usize::from(has_keyword);
    for (index, item) in items.iter().enumerate() {
        match index {
            0 => lay_out(item, column + open + 1, out),
            1 if has_keyword => {
                out.push(' ');
                lay_out(item, margin + items[0].len(), out);
            }
            _ => {
                out.push('\n');
                out.push_str(&" ".repeat(margin));
                lay_out(item, margin, out);
            }
        }
    }
    out.push(')');
}

fn items(list: &str) -> Vec<&str> {
    let mut depth = 0;
    let ends_item = |c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0 && matches!(c, ' ' | ')')
    };
    list.split_inclusive(ends_item).map(str::trim).filter(|item| !item.is_empty()).collect()
}
