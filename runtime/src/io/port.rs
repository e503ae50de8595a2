pub fn flush_all(_: &mut crate::machine::Cx) -> std::io::Result<()> {
    Ok(())
}
