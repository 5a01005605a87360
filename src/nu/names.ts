/** Which names Nushell 0.115.1 keeps for itself. */

/** An underscore stands for the space in a name of several words. */
const COMMANDS = namesIn(`
  abbr abbr_list alias all ansi ansi_gradient ansi_link ansi_strip any append ast attr attr_category
  attr_complete attr_complete_external attr_deprecated attr_example attr_search-terms banner bits bits_and
  bits_not bits_or bits_rol bits_ror bits_shl bits_shr bits_xor break bytes bytes_add bytes_at bytes_build
  bytes_collect bytes_ends-with bytes_index-of bytes_length bytes_remove bytes_replace bytes_reverse
  bytes_split bytes_starts-with cal cd char chunk-by chunks clear collect columns combinations commandline
  commandline_complete commandline_edit commandline_get-cursor commandline_set-cursor
  commandline_set-prompt compact complete config config_env config_flatten config_nu config_reset
  config_use-colors const continue cp date date_format date_from-human date_humanize date_list-timezone
  date_now date_to-timezone debug debug_env debug_experimental-options debug_info debug_profile decode
  decode_base32 decode_base32hex decode_base64 decode_hex def default describe detect detect_columns
  detect_type difference do drop drop_column drop_nth du each each_while echo encode encode_base32
  encode_base32hex encode_base64 encode_hex enumerate error error_make every exec exit explain explore
  explore_config explore_regex export export_alias export_const export_def export_extern export_module
  export_use export-env extern fill filter find first flatten for format format_bits format_date
  format_duration format_filesize format_number format_pattern from from_csv from_json from_kdl from_md
  from_msgpack from_msgpackz from_nuon from_ods from_ssv from_toml from_tsv from_url from_xlsx from_xml
  from_yaml from_yml generate get glob grid group-by hash hash_md5 hash_sha256 headers help help_aliases
  help_commands help_escapes help_externs help_modules help_operators help_pipe-and-redirect hide hide-env
  histogram history history_import history_session http http_delete http_get http_head http_options
  http_patch http_pool http_post http_put idx idx_dirs idx_drop idx_files idx_find idx_init idx_search
  idx_status idx_watch if ignore input input_list input_listen insert inspect interleave intersect into
  into_binary into_bool into_cell-path into_datetime into_duration into_filesize into_float into_glob
  into_int into_matrix into_record into_semver into_semver-range into_sqlite into_string into_value
  is-admin is-empty is-not-empty is-redirected is-terminal items job job_describe job_flush job_id job_kill
  job_list job_recv job_send job_spawn job_unfreeze join keybindings keybindings_default keybindings_list
  keybindings_listen kill last length let let-env lines load-env loop ls match math math_abs math_arccos
  math_arccosh math_arcsin math_arcsinh math_arctan math_arctanh math_avg math_cbrt math_ceil math_cos
  math_cosh math_exp math_floor math_ln math_log math_max math_median math_min math_mode math_product
  math_round math_sin math_sinh math_sqrt math_stddev math_sum math_tan math_tanh math_variance matrix
  matrix_add matrix_get-col matrix_get-row matrix_identity matrix_into-nu matrix_map matrix_max matrix_mean
  matrix_multiply matrix_reduce matrix_reshape matrix_scale matrix_set-col matrix_set-row matrix_subtract
  matrix_sum matrix_transpose matrix_zeros merge merge_deep metadata metadata_access metadata_set mkdir
  mktemp module move mut mv nu-check nu-highlight open overlay overlay_hide overlay_list overlay_new
  overlay_use panic par-each parse path path_basename path_dirname path_exists path_expand path_join
  path_parse path_relative-to path_self path_split path_type peek permutations plugin plugin_add
  plugin_list plugin_rm plugin_stop plugin_use port prepend print ps pwd query query_db random
  random_binary random_bool random_chars random_float random_int random_pass random_uuid reduce reject
  rename return reverse rm roll roll_down roll_left roll_right roll_up rotate run run-external run-internal
  save schema scope scope_aliases scope_commands scope_engine-stats scope_externs scope_modules
  scope_variables select semver semver_bump seq seq_char seq_date shuffle skip skip_until skip_while sleep
  slice sort sort-by source source-env split split_cell-path split_chars split_column split_list split_row
  split_words start stor stor_create stor_delete stor_export stor_import stor_insert stor_open stor_reset
  stor_update str str_camel-case str_capitalize str_contains str_distance str_downcase str_ends-with
  str_escape-regex str_expand str_index-of str_join str_kebab-case str_length str_lowercase str_pascal-case
  str_replace str_reverse str_screaming-snake-case str_snake-case str_starts-with str_stats str_substring
  str_title-case str_trim str_upcase str_uppercase sys sys_cpu sys_disks sys_host sys_mem sys_net sys_temp
  sys_users table take take_until take_while tee term term_query term_size timeit to to_csv to_html to_json
  to_kdl to_md to_msgpack to_msgpackz to_nuon to_text to_toml to_tsv to_txt to_xml to_yaml to_yml touch
  transpose try tutor ulimit umask uname union uniq uniq-by unlet update update_cells upsert url
  url_build-query url_decode url_encode url_join url_parse url_split-query use values version version_check
  view view_blocks view_files view_ir view_source view_span watch where which while whoami window with-env
  wrap zip
`);

const KEYWORDS = namesIn(`
  alias break const continue def export export-env extern for hide if let loop match module mut
  overlay return run source source-env try use where while
`);

/** Words that start an expression or a declaration where a command is expected. */
const NOT_COMMANDS = /^(true|false|null|not|nan|inf|infinity)$/i;

function namesIn(table: string): ReadonlySet<string> {
  const names = table.trim().split(/\s+/);
  return new Set(names.map((name) => name.replaceAll("_", " ")));
}

export function isReservedVariable(name: string): boolean {
  return ["in", "env", "nu", "ans"].includes(name);
}

/** True for a word that cannot be the name of a `def`. */
export function isKeyword(name: string): boolean {
  return KEYWORDS.has(name);
}

/** True for the whole name of a built-in command, and for its first word. */
export function isBuiltinCommand(name: string): boolean {
  return COMMANDS.has(name);
}

/** True for a name that can be defined and called without quotes. */
export function isPlainCommandName(name: string): boolean {
  return (
    /^[A-Za-z_][\w-]*(?:\.[\w-]+)*$/.test(name) &&
    !/^_[\d_]*(\d|$)/.test(name) &&
    !NOT_COMMANDS.test(name) &&
    !isKeyword(name)
  );
}
